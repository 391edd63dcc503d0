sources = files('contract.c', 'fir.c', 'generated.c')
