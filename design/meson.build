library_sources += files(
  'bands.c',
  'design.c',
  'exchange.c',
  'extremes.c',
  'fir.c',
  'kaiser.c',
  'mask.c',
  'reference.c',
  'remez.c',
  'response.c',
  'window.c',
)
