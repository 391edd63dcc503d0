# A folder uses only those before it: base, files, plots, command, designs, kernels, verbs.
cli_includes = include_directories('.')
sndfile = dependency('sndfile', required: get_option('command'), disabler: true)
cairo = dependency('cairo-svg', required: get_option('plots'))

# Files and pictures need no part of libfftc, so tests and fuzzers take them alone.
cli_file_sources = files(
  'base/options.c',
  'base/support.c',
  'files/array.c',
  'files/audio.c',
  'files/encoding.c',
  'files/npy.c',
  'files/output.c',
  'files/reader.c',
  'files/text_columns.c',
  'files/text_decode.c',
  'files/text_list.c',
  'files/text_number.c',
  'files/text_reader.c',
  'files/text_table.c',
  'files/text_writer.c',
  'files/writer.c',
)
if cairo.found()
  cli_plot_sources = files('plots/canvas.c', 'plots/chart.c', 'plots/spectrum.c', 'plots/times.c')
else
  cli_plot_sources = files('plots/absent.c')
endif
cli_files_dep = declare_dependency(
  link_with: static_library(
    'fftc-files',
    cli_file_sources + cli_plot_sources,
    include_directories: [cli_includes, public_includes],
    dependencies: [sndfile, cairo, libm],
  ),
  include_directories: [cli_includes, public_includes],
  dependencies: libm,
)

cli_sources = files(
  'base/json.c',
  'command/planning.c',
  'command/report.c',
  'command/running.c',
  'command/streaming.c',
  'command/workload.c',
  'designs/derived.c',
  'designs/designs.c',
  'designs/fir.c',
  'designs/present.c',
  'designs/sampling.c',
  'designs/shapes.c',
  'files/file_options.c',
  'main.c',
  'verbs/bench.c',
  'verbs/completion.c',
  'verbs/design.c',
  'verbs/gen.c',
  'verbs/help.c',
  'verbs/manual.c',
  'verbs/plan.c',
  'verbs/run.c',
  'verbs/verbs.c',
)
subdir('kernels')

fftc_command = executable(
  'fftc',
  cli_sources,
  dependencies: [cli_files_dep, fftc_dep, fftc_fit_dep],
  install: true,
  install_rpath: command_rpath,
)

if meson.can_run_host_binaries()
  foreach verb, place : {
    'manual': ['fftc.1', get_option('mandir') / 'man1'],
    'completion': ['fftc.bash', get_option('datadir') / 'bash-completion' / 'completions'],
  }
    custom_target(
      output: place[0],
      command: [fftc_command, verb],
      capture: true,
      install: true,
      install_dir: place[1],
    )
  endforeach
endif
