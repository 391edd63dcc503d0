test(
  'jit-host',
  executable('jit_host', 'jit_host.c', dependencies: [fftc_dep, libm]),
  suite: 'examples',
  timeout: 120,
)

if meson.can_run_host_binaries()
  rfft64 = custom_target(
    output: ['rfft64.c', 'rfft64.h'],
    command: [fftc_command, 'gen rfft 64 --type f32 --name rfft64'.split()]
    + ['--effort', 'estimate', '--no-wisdom', '-o', '@OUTDIR@'],
  )
  test('generated-host', executable('generated_host', 'generated_host.c', rfft64), suite: 'examples')
endif
