library_sources += files(
  'error.c',
  'kernel.c',
  'libc_variables.c',
  'memory.c',
  'os/cpu.c',
  'plan.c',
  'pool.c',
  'stream/stream.c',
)

# For objcopy, on each archive that becomes part of the library.
use_copied_variables = []
foreach name : ['stdin', 'stdout', 'stderr', 'environ']
  use_copied_variables += f'--redefine-sym=@name@=copied_@name@'
endforeach
