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
    '../runtime/stream/arithmetic.h',
    '../runtime/stream/buffers.h',
    '../runtime/stream/drains.h',
    '../runtime/stream/engine.h',
    '../runtime/stream/gathers.h',
    '../runtime/stream/layout.h',
    '../runtime/stream/pads.h',
    '../runtime/stream/previews.h',
    '../runtime/stream/ratio.h',
    '../runtime/stream/steps.h',
    '../runtime/stream/waits.h',
  ),
  output: ['templates.c', 'templates.h'],
  command: [embed, '@OUTPUT@', '@INPUT@'],
)
