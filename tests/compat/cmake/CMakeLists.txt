# A project that uses FFTW's CMake packages and knows nothing of fftc.
cmake_minimum_required(VERSION 3.19)
project(client C)

foreach(package FFTW3 FFTW3f)
  find_package(${package} CONFIG QUIET)
  message(STATUS "found ${package}: ${${package}_VERSION} ${${package}_LIBRARIES} "
                 "${${package}_LIBRARY_DIRS} ${${package}_INCLUDE_DIRS}")
endforeach()
if(NOT TARGET FFTW3::fftw3_threads OR NOT TARGET FFTW3::fftw3f_omp)
  return()
endif()

add_executable(by-targets ../client.c)
target_link_libraries(by-targets FFTW3::fftw3_threads FFTW3::fftw3f_omp FFTW3::fftw3f)

add_executable(by-variables ../client.c)
target_include_directories(by-variables PRIVATE ${FFTW3_INCLUDE_DIRS})
target_link_directories(by-variables PRIVATE ${FFTW3_LIBRARY_DIRS})
target_link_libraries(by-variables fftw3_omp fftw3f_threads ${FFTW3_LIBRARIES} ${FFTW3f_LIBRARIES})

foreach(request 3 3.3.8 "3.3.11;EXACT" 3.3...<4 3...3.3.11 3.4 "3.3.10;EXACT" 3...<3.3.11 2...3.2)
  find_package(FFTW3 ${request} CONFIG QUIET PATHS ${CMAKE_PREFIX_PATH} NO_DEFAULT_PATH)
  message(STATUS "found ${request}: ${FFTW3_FOUND}")
endforeach()
