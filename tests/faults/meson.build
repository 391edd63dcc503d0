test(
  'faults',
  executable('faults', files('allocations.c', 'hosts.c'), dependencies: [internals_dep, failing_dep]),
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

# The rest is about other CPUs and builds, or about the real allocator.
if get_option('b_sanitize') != 'none' or not libtcc.found()
  subdir_done()
endif

if meson.is_cross_build()
  foreach name : ['endurance', 'thread-sanitizer']
    test(name, skip, suite: ['faults', 'slow'])
  endforeach
  subdir_done()
endif

test(
  'endurance',
  executable(
    'endurance',
    'endurance.c',
    link_args: '-Wl,--wrap=load_program',
    dependencies: [internals_dep, failing_dep],
  ),
  env: {'MALLOC_PERTURB_': '0'}, # or every page of libtcc's pools is written twice a plan
  suite: ['faults', 'slow'],
  timeout: 600,
)

qemu = find_program('qemu-x86_64', required: false)
if qemu.found() and host_machine.cpu_family() == 'x86_64'
  workout = executable('workout', workout_source, dependencies: [fftc_dep, libm, threads])
  foreach cpu, route : {'Nehalem': 'prebuilt', 'SandyBridge': 'prebuilt', 'Haswell': 'encoded'}
    test(
      'on-' + cpu,
      qemu,
      args: ['-cpu', cpu, workout, '1', route, '60', '97', '1024'],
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
      [workout_source, library_sources],
      c_args: '-fsanitize=thread',
      link_args: '-fsanitize=thread',
      link_with: prebuilt_codelets,
      include_directories: private_includes,
      dependencies: [library_dependencies, library_headers],
      override_options: ['optimization=0'], # for a quick build
    ),
    args: ['4', 'any', workout_lengths],
    suite: ['faults', 'slow'],
    timeout: 600,
  )
endif
