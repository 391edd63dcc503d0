# A sanitized library cannot load into Python.
if get_option('b_sanitize') == 'none'
  test(
    'python',
    test_python,
    args: ['-m', 'unittest', 'transforms', 'resampling'],
    workdir: meson.current_source_dir(),
    depends: libfftc,
    env: python_environment + {'FFTC_LIBRARY': libfftc.full_path()},
    timeout: 300,
  )
endif
