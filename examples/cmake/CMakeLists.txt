# A CMake project that uses an installed fftc.
cmake_minimum_required(VERSION 3.16)
project(tone C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTC REQUIRED IMPORTED_TARGET fftc)

add_executable(tone tone.c)
target_link_libraries(tone PRIVATE PkgConfig::FFTC m)
