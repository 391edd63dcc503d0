sources = files('rules.c', 'winograd.c')
