executable('collect', 'collect.c', dependencies: fftc_dep, build_by_default: false)
