groups = ['tones', 'segments']
cli_sources += files('spectral.c')
