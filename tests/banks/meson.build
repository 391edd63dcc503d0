test(
  'banks',
  executable(
    'banks',
    files('channelizer.c', 'feed.c', 'iir.c', 'tree.c'),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'banks',
  timeout: 300,
)
