# A Meson project that takes fftc from the system, or else builds it from subprojects/fftc.
project('kernels', 'c', default_options: ['c_std=c11'])

fftc_dep = dependency('fftc', fallback: 'fftc')
fftc = find_program('fftc')

# `estimate` with no wisdom gives the same kernel on every build.
dct8 = custom_target(
  output: ['dct8.c', 'dct8.h'],
  command: [fftc, 'gen', 'dct2', '8', '--name', 'dct8', '--effort', 'estimate', '--no-wisdom']
  + ['-o', '@OUTDIR@'],
)

# dct8.c needs no library. fftc_dep is for the transform that main.c plans at run time.
executable('kernels', 'main.c', dct8, dependencies: fftc_dep)
