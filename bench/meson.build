# Debian's interpreter comes first, as it is the one that sees python3-scipy.
bench_python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)

subdir('model')
subdir('mpi')

# The scoreboard needs FFTW, which is also its reference. Every other peer is optional.
bench_dependencies = [fftc_dep, libm, libdl]
foreach name : ['fftw3', 'fftw3f', 'fftw3l']
  peer = dependency(name, required: false)
  if not peer.found()
    subdir_done()
  endif
  bench_dependencies += peer
endforeach

# It loads FFTW and the drop-in by itself.
executable(
  'first-call',
  ['first_call/library.c', 'first_call/race.c', 'harness/support.c'],
  c_args: '-DDROPIN_FOLDER="@0@"'.format(meson.project_build_root() / 'compat'),
  dependencies: [fftc_dep, libm, libdl, peer.partial_dependency(compile_args: true)],
  link_depends: [dropin['fftw3'], dropin['fftw3f']],
)

bench_peers = ['fftw']
bench_arguments = ['-ffp-contract=fast'] # for the loop that measures the FMA peak
bench_sources = files(
  'banks/case.c',
  'filter/case.c',
  'filter/fftw.c',
  'filter/quality.c',
  'harness/cases.c',
  'harness/fftc.c',
  'harness/json.c',
  'harness/machine.c',
  'harness/race.c',
  'harness/report.c',
  'harness/support.c',
  'scoreboard.c',
  'spectra/case.c',
  'transform/case.c',
  'transform/classes.c',
  'transform/fftw.c',
  'transform/studies.c',
)

foreach name, header : {'liquid': 'liquid/liquid.h', 'soxr': 'soxr.h'}
  peer = cc.find_library(name, has_headers: header, required: false)
  if peer.found()
    bench_peers += name
    bench_sources += files(f'filter/@name@.c')
    bench_arguments += '-DHAVE_' + name.to_upper()
    bench_dependencies += peer
  endif
endforeach

if 'liquid' in bench_peers
  bench_sources += files('banks/liquid.c')
endif

# The sanitizers would report what the interpreter keeps until the process ends.
embedded_python = dependency('python3-embed', include_type: 'system', required: false)
if embedded_python.found() and bench_python.found() and get_option('b_sanitize') == 'none'
  if run_command(bench_python, '-c', 'import scipy', check: false).returncode() == 0
    bench_peers += 'scipy'
    bench_sources += files('against_scipy/case.c', 'against_scipy/embed.c')
    bench_arguments += [
      '-DHAVE_SCIPY',
      '-DBENCH_PYTHON="@0@"'.format(bench_python.full_path()),
      '-DSCIPY_PEER="@0@"'.format(meson.current_source_dir() / 'against_scipy/peer.py'),
    ]
    bench_dependencies += embedded_python
  endif
endif

intel_prefix = get_option('intel_prefix')
intel_peers = {
  'mkl': {
    'libraries': ['mkl_intel_lp64', 'mkl_sequential', 'mkl_core'],
    'sources': files('transform/mkl.c'),
  },
  'ipp': {
    'libraries': ['ippi', 'ipps', 'ippvm', 'ippcore'],
    'sources': files('filter/ipp.c', 'harness/ipp.c', 'transform/ipp.c'),
  },
}
# MKL exports FFTW's names too, so these come after FFTW when linking.
foreach name, peer : intel_prefix == '' ? {} : intel_peers
  # PyPI's packages have the versioned files only, which the linker's -l does not find.
  paths = []
  foreach library : peer['libraries']
    found = run_command('find', intel_prefix / 'lib/', '-name', f'lib@library@.so*', check: false)
    if found.stdout() != ''
      paths += found.stdout().split('\n')[0]
    endif
  endforeach
  if paths.length() != peer['libraries'].length()
    warning(f'no @name@ under @intel_prefix@; the scoreboard races without it')
    continue
  endif
  bench_peers += name
  bench_sources += peer['sources']
  bench_arguments += '-DHAVE_' + name.to_upper()
  bench_dependencies += declare_dependency(
    compile_args: ['-isystem', intel_prefix / 'include'],
    # IPP dlopens its kernels, and only the older kind of run path reaches that far.
    link_args: ['-Wl,--no-as-needed,--disable-new-dtags,-rpath,' + intel_prefix / 'lib', paths],
  )
endforeach

plain_loops = static_library(
  'plain-loops',
  'spectra/loops.c',
  c_args: ['-O3', '-ffast-math'],
  include_directories: public_includes,
)

scoreboard = executable(
  'scoreboard',
  bench_sources,
  c_args: [bench_arguments, '-DBENCH_PEERS="@0@"'.format(','.join(bench_peers))],
  link_with: plain_loops,
  dependencies: bench_dependencies,
)

test(
  'scoreboard',
  bench_python,
  args: [files('../tests/bench/scoreboard.py'), scoreboard, files('chart.py')],
  suite: 'slow',
  timeout: 120,
)
