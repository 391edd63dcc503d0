# A CMake project that uses an installed fftc.
cmake_minimum_required(VERSION 3.16)
project(signals C)

find_package(fftc 0.1 REQUIRED)

# This program plans at run time, so it needs the library.
add_executable(tone tone.c)
target_link_libraries(tone PRIVATE fftc::fftc m)

# This one gets its filter during the build, and needs nothing of fftc's to run.
fftc_add_kernel(smoother fir --taps taps.txt DEPENDS taps.txt)
add_executable(smooth smooth.c)
target_link_libraries(smooth PRIVATE smoother)
