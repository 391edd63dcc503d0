sources = files('iir.c')
