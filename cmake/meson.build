# find_package(fftc)
cmake_version_template = files('ConfigVersion.cmake.in')
cmake_folder = get_option('libdir') / 'cmake' / 'fftc'

foreach part : ['Config.cmake', 'ConfigVersion.cmake']
  configure_file(
    input: part + '.in',
    output: 'fftc' + part,
    format: 'cmake@',
    configuration: {
      'version': meson.project_version(),
      'bindir': prefix_from['libdir'] / get_option('bindir'),
      'includedir': prefix_from['libdir'] / get_option('includedir'),
      'pointer_bytes': cc.sizeof('void *'),
    },
    install_dir: cmake_folder,
  )
endforeach
install_data('fftcAddKernel.cmake', install_dir: cmake_folder)
