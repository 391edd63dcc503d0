test(
  'codegen-stages',
  executable(
    'stages',
    files('base.c', 'encoder.c', 'neon_encoder.c', 'stages.c'),
    dependencies: [internals_dep, test_support_dep],
  ),
  suite: 'codegen',
  timeout: 300,
)

subdir('loaders')

if meson.is_cross_build()
  test('generated-code', skip, suite: ['codegen', 'slow'])
  subdir_done()
endif

# Its time goes to other compilers, where the sanitizers have nothing to see.
test(
  'generated-code',
  executable(
    'generated',
    'generated.c',
    c_args: '-DSOURCE_FOLDER="@0@"'.format(meson.current_source_dir()),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: ['codegen', 'slow'],
  timeout: 600,
)
