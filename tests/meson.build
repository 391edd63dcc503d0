criterion = dependency('criterion', required: false)
if not criterion.found()
  warning('Criterion is missing, so the tests are left out')
  subdir_done()
endif

subdir('support')

subdir('banks')
subdir('cli')
subdir('codegen')
subdir('compat')
subdir('core')
subdir('design')
subdir('faults')
subdir('filters')
subdir('fuzz')
subdir('kinds')
subdir('wisdom')
