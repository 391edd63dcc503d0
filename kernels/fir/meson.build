# Where two forms cost the same, the earlier one is chosen. The forms with a DFT come last, so that
# the others' costs can spare them the planning of it.
rules = ['direct', 'banded', 'overlap_save', 'overlap_add', 'partitioned']
library_sources += files('circular.c', 'convolve.c', 'convolve_prebuilt.c', 'fir.c', 'interleave.c', 'spec.c', 'spectra.c', 'sums.c')
lua_sources += files('circular.lua', 'family.lua', 'fir.lua', 'form.lua', 'spectra.lua')
