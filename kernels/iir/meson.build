library_sources += files(
  'block_lanes.c',
  'channel_lanes.c',
  'direct.c',
  'family.c',
  'segment_lanes.c',
  'spec.c',
  'system.c',
)
lua_sources += files(
  'family.lua',
)
