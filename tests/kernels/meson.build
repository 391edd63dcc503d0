# Each family's folder sets `sources`. Tests in a suite named `sweeps` run on their own, since they
# take too long to repeat under the sanitizers.
foreach family : families
  has_sweeps = false
  subdir(family)
  program = executable(
    family + '-tests',
    sources,
    c_args: '-DSOURCE_FOLDER="@0@"'.format(meson.current_source_dir() / family),
    dependencies: [fftc_dep, test_support_dep],
  )
  test(family, program, args: ['--filter', '!(sweeps/*)'], suite: family, timeout: 600)
  if has_sweeps
    test(family + '-sweeps', program, args: ['--filter', 'sweeps/*'], suite: [family, 'slow'], timeout: 600)
  endif
  if family == 'transform'
    test(
      'transform-prebuilt',
      program,
      args: ['--filter', '!(prebuilt/*)'],
      env: {'FFTC_ROUTE': 'prebuilt'},
      suite: [family, 'slow'],
      timeout: 600,
    )
  endif
endforeach
