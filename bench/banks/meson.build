banks_liquid = cc.find_library('liquid', has_headers: 'liquid/liquid.h', required: false)
if banks_liquid.found()
  executable(
    'banks',
    files('../harness/race.c', '../harness/support.c', 'banks.c'),
    include_directories: '..',
    dependencies: [fftc_dep, libm, banks_liquid],
  )
endif
