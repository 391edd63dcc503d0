# Short seeded runs. For a long one, give the program a corpus folder and -max_total_time.
if meson.is_cross_build()
  test('fuzz', skip)
  subdir_done()
endif

fuzz_compiler = find_program('clang', required: false)
fuzzer_found = false
if fuzz_compiler.found()
  runtime_folder = run_command(fuzz_compiler, '-print-runtime-dir', check: false).stdout().strip()
  foreach name : ['libclang_rt.fuzzer.a', 'libclang_rt.fuzzer-@0@.a'.format(host_machine.cpu())]
    fuzzer_found = fuzzer_found or import('fs').is_file(runtime_folder / name)
  endforeach
endif
if not fuzzer_found
  warning('clang with libFuzzer is missing, so the fuzz tests are left out')
  subdir_done()
endif

fuzz_command = [
  fuzz_compiler,
  '-g',
  '-O1',
  '-D_GNU_SOURCE',
  '-fsanitize=fuzzer,address,undefined',
  '-fno-sanitize-recover=all',
  '-I' + meson.project_source_root() / 'include',
]
fuzz_limits = ['-seed=1', '-max_len=512', '-timeout=5', '-malloc_limit_mb=64', '-close_fd_mask=2']

read_file_fuzzer = custom_target(
  input: ['read_file.c', cli_file_sources],
  output: 'read_file',
  command: [
    fuzz_command,
    ['-I' + meson.project_source_root() / 'cli', '@INPUT@', '-lsndfile', '-lm', '-o', '@OUTPUT@'],
  ],
  build_by_default: false,
)

lua_flags = run_command('pkg-config', '--cflags', '--libs', lua.name(), check: false).stdout().split()
library_fuzzer = custom_target(
  input: ['plan_or_wisdom.c', library_sources, prebuilt_codelets],
  output: 'plan_or_wisdom',
  command: [
    find_program('python3'),
    files('compile.py'),
    fuzz_command,
    ['-O0', '-DFFTC_VERSION=""', '-I' + meson.project_source_root(), '-I' + meson.project_build_root()],
    ['@INPUT@', lua_flags, '-lm', '-o', '@OUTPUT@'],
  ],
  build_by_default: false,
)

foreach format, seeds : {
  'npy': ['complex.npy', 'fortran.npy', 'half.npy'],
  'text': ['array.txt', 'complex.txt', 'dates.csv', 'table.csv', 'wide.txt'],
  'plan': ['cosine.txt', 'factored.txt', 'prime.txt', 'real.txt', 'unrolled.txt'],
  'wisdom': ['two.txt'],
}
  fuzzer = format in ['npy', 'text'] ? [read_file_fuzzer, '-runs=30000'] : [library_fuzzer, '-runs=10000']
  paths = []
  foreach seed : seeds
    paths += meson.current_source_dir() / 'seeds' / format / seed
  endforeach
  seed_inputs = '-seed_inputs=' + ','.join(paths)
  test(
    'fuzz-' + format,
    find_program('env'),
    args: ['FUZZED_FORMAT=' + format, fuzzer, fuzz_limits, seed_inputs],
    suite: 'slow',
    timeout: 120,
  )
endforeach
