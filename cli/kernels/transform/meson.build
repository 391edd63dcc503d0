groups = ['transform']
cli_sources += files('error.c')
