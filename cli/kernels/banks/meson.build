groups = ['channelizer', 'bank']
cli_sources += files('bands.c')
