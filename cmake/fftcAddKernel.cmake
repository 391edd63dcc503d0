# fftc_add_kernel(NAME ARGUMENT... [ISA isa] [EFFORT effort] [DEPENDS file...])
#
# Runs `fftc gen ARGUMENT...` during the build, in the current source folder, and compiles the
# result as the static library NAME. A target that links it can include NAME.h.
function(fftc_add_kernel name)
  cmake_parse_arguments(PARSE_ARGV 1 kernel "" "ISA;EFFORT" "DEPENDS")
  if(NOT kernel_ISA)
    set(kernel_ISA portable)
  endif()
  if(NOT kernel_EFFORT)
    set(kernel_EFFORT estimate) # with no wisdom, this gives the same kernel on every build
  endif()
  if(kernel_UNPARSED_ARGUMENTS MATCHES "(^|;)--isa")
    message(FATAL_ERROR "fftc_add_kernel(${name}): use ISA for --isa, to get its compiler flags")
  endif()
  find_program(FFTC_COMMAND fftc NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH NO_CMAKE_FIND_ROOT_PATH)
  if(NOT FFTC_COMMAND)
    message(FATAL_ERROR "fftc_add_kernel(${name}): install the fftc command, or set FFTC_COMMAND")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/fftc-kernels")
  add_custom_command(
    OUTPUT "${folder}/${name}.c" "${folder}/${name}.h"
    COMMAND "${FFTC_COMMAND}" gen ${kernel_UNPARSED_ARGUMENTS} --name ${name} --isa ${kernel_ISA}
            --effort ${kernel_EFFORT} --no-wisdom -o "${folder}"
    DEPENDS "${FFTC_COMMAND}" ${kernel_DEPENDS}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Generating kernel ${name}"
    VERBATIM)
  add_library(${name} STATIC "${folder}/${name}.c" "${folder}/${name}.h")
  target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${folder}>")

  if(kernel_ISA STREQUAL "avx2")
    target_compile_options(${name} PRIVATE -mavx2 -mfma)
  elseif(kernel_ISA STREQUAL "avx512")
    target_compile_options(${name} PRIVATE -mavx512f -mavx512vl -mavx512dq -mfma)
  elseif(kernel_ISA STREQUAL "native")
    target_compile_options(${name} PRIVATE -march=native)
  endif()
  if(NOT CMAKE_C_COMPILER_LOADED)
    set_source_files_properties("${folder}/${name}.c" PROPERTIES LANGUAGE CXX)
  endif()
endfunction()
