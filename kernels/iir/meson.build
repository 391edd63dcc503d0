# Where two forms cost the same, the earlier one is chosen.
rules = ['channel_lanes', 'segment_lanes', 'block_lanes']
library_sources += files('cascade.c', 'direct.c', 'spec.c', 'system.c')
lua_sources += files('cascade.lua', 'form.lua')
