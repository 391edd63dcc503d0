if bench_python.found()
  run_target('bench-zoom', command: [bench_python, files('zoom.py'), libfftc])
endif

plain_loops = static_library(
  'plain-loops',
  'loops.c',
  c_args: ['-O3', '-ffast-math'],
  include_directories: [include_directories('..'), public_includes],
)
