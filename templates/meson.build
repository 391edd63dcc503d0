embed = executable('embed', 'embed.c', native: true)

library_sources += custom_target(
  input: files(
    'aligned.in',
    'avx.in',
    'banner.in',
    'block.in',
    'block_header.in',
    'entry.in',
    'header.in',
    'neon.in',
    'portable.in',
    'startup.in',
  ),
  output: ['templates.c', 'templates.h'],
  command: [embed, 'templates', '@OUTPUT@', '@INPUT@'],
)
