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
    'stream.in',
    'stream_header.in',
    'stream_ratio.in',
    'stream_taps.in',
    # Generated streams run the library's own engine.
    '../runtime/counts.h',
    '../runtime/engine.h',
    '../runtime/layout.h',
  ),
  output: ['templates.c', 'templates.h'],
  command: [embed, '@OUTPUT@', '@INPUT@'],
)
