library_sources += files('compiler.c', 'draft.c', 'jit.c')

libtcc = cc.find_library('tcc', has_headers: 'libtcc.h', required: get_option('libtcc'))
libtcc_is_contained = false
if not libtcc.found()
  library_sources += files('libtcc_absent.c')
  subdir_done()
endif
library_sources += files('libtcc.c')

objcopy = find_program('objcopy', required: false)
if not (objcopy.found() and cc.find_library('tcc', static: true, required: false).found())
  library_sources += files('libtcc_plain.c')
  library_dependencies += libtcc
  subdir_done()
endif

# A static libtcc becomes one object of the library. It exports such names as `next` and `file`,
# so all but what we call is made local, and some of its calls into libc are sent to us.
libtcc_is_contained = cc.has_header_symbol('libtcc.h', 'TCC_RELOCATE_AUTO')
libtcc_redirected = ['stdout', 'stderr', 'environ']
if libtcc_is_contained
  libtcc_redirected += ['malloc', 'calloc', 'realloc', 'free', 'mprotect']
endif
libtcc_edits = []
foreach name : libtcc_redirected
  libtcc_edits += '--redefine-sym=@0@=libtcc_@0@'.format(name)
endforeach

libtcc_object = custom_target(
  input: ['libtcc.ld', 'libtcc_hidden.s'],
  output: 'libtcc-whole.o',
  command: [cc.cmd_array(), get_option('c_link_args'), '-r', '-nostdlib', '-o', '@OUTPUT@']
  + ['-T', '@INPUT@', '-Wl,-d,--build-id=none,--whole-archive', '-l:libtcc.a'],
)
library_sources += [
  files('libtcc_streams.c', libtcc_is_contained ? 'libtcc_contained.c' : 'libtcc_plain.c'),
  custom_target(
    input: [libtcc_object, 'libtcc.symbols'],
    output: 'libtcc-private.o',
    command: [objcopy, libtcc_edits, '--keep-global-symbols', '@INPUT1@', '@INPUT0@', '@OUTPUT@'],
  ),
]
