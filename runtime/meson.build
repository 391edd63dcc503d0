library_sources += files('bins.c', 'cpu.c', 'error.c', 'kernel.c', 'memory.c', 'plan.c', 'pool.c', 'stream.c')
