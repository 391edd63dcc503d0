library_sources += files('chain.c', 'farrow.c', 'masks.c', 'spec.c')
lua_sources += files('chain.lua', 'stage.lua')
