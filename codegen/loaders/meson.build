library_sources += files('jit.c', 'route.c', 'source.c')

libtcc = cc.find_library('tcc', has_headers: 'libtcc.h', required: get_option('libtcc'))
libtcc_is_contained = false
if not libtcc.found()
  library_sources += files('libtcc_absent.c')
  subdir_done()
endif
library_sources += files('libtcc.c')

if not cc.find_library('tcc', static: true, required: false).found()
  warning('libtcc.a is missing, so a host that has another libtcc can capture the calls of ours')
  library_sources += files('libtcc_plain.c')
  library_dependencies += libtcc
  subdir_done()
endif

# A static libtcc becomes one object of the library. It exports such names as `next` and `file`,
# so all but what we call is made local, and some of its calls into libc are sent to us.
libtcc_is_contained = cc.has_header_symbol('libtcc.h', 'TCC_RELOCATE_AUTO')
libtcc_edits = use_copied_variables
foreach name : libtcc_is_contained ? ['malloc', 'calloc', 'realloc', 'free', 'mprotect'] : []
  libtcc_edits += f'--redefine-sym=@name@=libtcc_@name@'
endforeach

libtcc_object = custom_target(
  input: 'libtcc.ld',
  output: 'libtcc-whole.o',
  command: [prelink, '-T', '@INPUT@', '-Wl,-d,--whole-archive', '-l:libtcc.a', '-o', '@OUTPUT@'],
)
library_sources += [
  files(libtcc_is_contained ? 'libtcc_contained.c' : 'libtcc_plain.c'),
  custom_target(
    input: [libtcc_object, 'libtcc.symbols'],
    output: 'libtcc-private.o',
    command: [objcopy, libtcc_edits, '--keep-global-symbols', '@INPUT1@', '@INPUT0@', '@OUTPUT@'],
  ),
]
