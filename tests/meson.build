if meson.is_cross_build()
  subdir('foreign')
else
  criterion = dependency('criterion', required: false)
endif
if not criterion.found()
  warning('Criterion is missing, so the tests are left out')
  subdir_done()
endif

# Debian's Python is the one that sees Debian's NumPy and SciPy.
test_python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)
if meson.is_cross_build()
  test_python = skip
endif
python_environment = {
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': '@0@/python:@0@/tests/support'.format(meson.project_source_root()),
}

subdir('support')

subdir('cli')
subdir('codegen')
subdir('compat')
subdir('design')
subdir('faults')
subdir('fuzz')
subdir('kernels')
subdir('planner')
subdir('runtime')

subdir('docs')
subdir('install')
subdir('promises')
subdir('python')
subdir('structure')

foreach folder : ['cli', 'design', 'kernels/banks', 'kernels/fir', 'kernels/iir', 'kernels/resample', 'kernels/spectral']
  test(
    folder.split('/')[-1] + '-against-scipy',
    test_python,
    args: [files(folder / 'against_scipy.py'), fftc_command],
    env: python_environment,
    suite: folder.split('/')[-1],
    timeout: 300,
  )
endforeach
