library_sources += files('branches.c', 'channelizer.c', 'spec.c', 'tree.c')
lua_sources += files('channelizer.lua', 'tree.lua')
