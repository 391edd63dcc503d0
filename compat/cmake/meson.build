# CMake packages under FFTW's names. CMake finds them once CMAKE_PREFIX_PATH names the drop-in.
includes_from_libraries = '../..' / prefix_from['libdir'] / dropin_includedir

foreach package, name : {'FFTW3': 'fftw3', 'FFTW3f': 'fftw3f'}
  foreach part, input : {'Config.cmake': 'Config.cmake.in', 'ConfigVersion.cmake': cmake_version_template}
    configure_file(
      input: input,
      output: package + part,
      format: 'cmake@',
      configuration: {
        'package': package,
        'name': name,
        'version': dropin_version,
        'includedir': includes_from_libraries,
        'pointer_bytes': cc.sizeof('void *'),
      },
      install_dir: dropin_libdir / 'cmake',
    )
  endforeach
endforeach
