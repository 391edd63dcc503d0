# CMake packages under FFTW's names. CMake finds them once CMAKE_PREFIX_PATH names the drop-in.
if dropin_libdir.startswith('/')
  includes_from_libraries = get_option('prefix') / dropin_includedir
else
  includes_from_libraries = dropin_includedir
  foreach folder : dropin_libdir.split('/')
    includes_from_libraries = '..' / includes_from_libraries
  endforeach
endif

foreach package, name : {'FFTW3': 'fftw3', 'FFTW3f': 'fftw3f'}
  foreach part : ['Config.cmake', 'ConfigVersion.cmake']
    configure_file(
      input: part + '.in',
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
