sources = files('segments.c', 'signals.c', 'tones.c')
