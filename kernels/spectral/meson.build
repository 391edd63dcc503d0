# The rules for chosen bins. Of two that cost the same, the search takes the earlier.
rules = ['bins_full', 'bins_pruned', 'bins_padded', 'bins_goertzel']

foreach name : ['spectral', 'bins', 'correlogram', 'czt', 'fourier_resample', 'istft', 'sliding', 'stft', 'welch']
  library_sources += files(name + '.c')
  lua_sources += files(name + '.lua')
endforeach
library_sources += files('frequencies.c', 'operators.c', 'phase.c', 'segments.c', 'welch_estimator.c')
