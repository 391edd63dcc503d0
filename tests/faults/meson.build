fault_args = '-DLIBTCC_IS_CONTAINED=@0@'.format(libtcc_is_contained.to_int())
test(
  'faults',
  executable(
    'faults',
    files('allocations.c', 'banks.c', 'hosts.c', 'random_plans.c', 'streams.c'),
    c_args: fault_args,
    dependencies: [internals_dep, failing_dep],
  ),
  suite: 'faults',
  timeout: 600,
)

test(
  'families',
  executable(
    'families',
    files('families.c', 'watched.c'),
    dependencies: [internals_dep, test_support_dep],
  ),
  suite: ['faults', 'slow'],
  timeout: 600,
)

# The rest is about other builds and CPUs, or about the real allocator.
if get_option('b_sanitize') != 'none' or not libtcc.found()
  subdir_done()
endif

test(
  'other-luas',
  test_python,
  args: [files('other_luas.py'), meson.project_build_root()],
  depends: [libfftc, archives['fftc'], dropin['fftw3'], dropin['fftw3f']],
  env: python_environment,
  suite: 'faults',
)

test(
  'endurance',
  executable('endurance', 'endurance.c', dependencies: [internals_dep, failing_dep]),
  env: {'MALLOC_PERTURB_': '0'}, # or every page of libtcc's pools is written twice a plan
  suite: ['faults', 'slow'],
  timeout: 600,
)

workout_lengths = '60 97 256 12 1000 17 60 12 256 97'.split()

qemu = find_program('qemu-x86_64', required: false)
if qemu.found() and host_machine.cpu_family() == 'x86_64'
  workout = executable('workout', 'workout.c', dependencies: [fftc_dep, libm, threads])
  foreach cpu, route : {'Nehalem': 'portable', 'SandyBridge': 'portable', 'Haswell': 'encoded'}
    test(
      'on-' + cpu,
      qemu,
      args: ['-cpu', cpu, workout, '1', route, '60', '97', '1024'],
      suite: 'faults',
      timeout: 300,
    )
  endforeach
endif

# A file named here takes the place of its counterpart in the static library.
test(
  'without-libtcc',
  executable(
    'workout-without-libtcc',
    ['workout.c', '../../codegen/loaders/libtcc_absent.c'],
    dependencies: internals_dep,
  ),
  args: ['1', 'compiler', '12'],
  env: {'FFTC_ISA': 'portable'},
  suite: 'faults',
  timeout: 300,
)

if libtcc_is_contained
  workout_2024 = executable(
    'workout-libtcc-2024',
    ['workout.c', 'libtcc_2024/relocate.c', libtcc_object],
    ['../../codegen/loaders/libtcc.c', '../../codegen/loaders/libtcc_plain.c'],
    include_directories: 'libtcc_2024',
    dependencies: internals_dep,
  )
  foreach isa : ['native', 'portable']
    test(
      'libtcc-2024-' + isa,
      workout_2024,
      args: ['2', 'any', workout_lengths],
      env: {'FFTC_ISA': isa},
      suite: 'faults',
      timeout: 300,
    )
  endforeach
endif

if cc.links('int main(void) { return 0; }', args: '-fsanitize=thread', name: 'ThreadSanitizer')
  test(
    'thread-sanitizer',
    executable(
      'workout-thread-sanitizer',
      ['workout.c', library_sources],
      c_args: '-fsanitize=thread',
      link_args: '-fsanitize=thread',
      include_directories: private_includes,
      dependencies: [library_dependencies, library_headers],
      override_options: ['optimization=0'], # for a quick build
    ),
    args: ['4', 'any', workout_lengths],
    suite: ['faults', 'slow'],
    timeout: 600,
  )
endif
