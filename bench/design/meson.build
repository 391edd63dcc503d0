# Debian's interpreter comes first, as it is the one that sees python3-scipy.
bench_python = find_program('/usr/bin/python3', 'python3', required: false)
if bench_python.found()
  run_target('bench-design', command: [bench_python, files('remez.py'), libfftc])
endif
