sources = files('resample.c')
