library_sources += files(
  'error.c',
  'kernel.c',
  'memory.c',
  'os/files.c',
  'os/libc_variables.c',
  'os/libraries.c',
  'os/machine.c',
  'os/pages.c',
  'os/threads.c',
  'plan.c',
  'stream/stream.c',
)

# For objcopy, on each archive that becomes part of the library.
use_copied_variables = []
foreach name : ['stdin', 'stdout', 'stderr', 'environ']
  use_copied_variables += f'--redefine-sym=@name@=copied_@name@'
endforeach
