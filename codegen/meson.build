library_sources += files(
  'base/arena.c',
  'base/exact.c',
  'base/number.c',
  'base/text.c',
  'emit/avx.c',
  'emit/dump.c',
  'emit/generate.c',
  'emit/neon.c',
  'emit/portable.c',
  'emit/tables.c',
  'emit/unit.c',
  'ir/access.c',
  'ir/butterfly.c',
  'ir/index.c',
  'ir/ir.c',
  'ir/program.c',
  'ir/schedule.c',
  'ir/shuffle.c',
  'ir/table.c',
  'ir/value.c',
  'jit/compiler.c',
  'jit/jit.c',
  'jit/libtcc.c',
  'lower/factors.c',
  'lower/lanes.c',
  'lower/lowering.c',
  'lower/operators.c',
  'lower/view.c',
  'plan.c',
  'problem.c',
  'rules/chirp_z.c',
  'rules/codelet.c',
  'rules/cooley_tukey.c',
  'rules/matrix.c',
  'rules/middle.c',
  'rules/rader.c',
  'rules/real_cooley_tukey.c',
  'rules/real_from_complex.c',
  'rules/rules.c',
  'rules/split_radix.c',
  'transform/family.c',
  'transform/spec.c',
  'transform/sweep.c',
  'x86/codelet.c',
  'x86/encode.c',
  'x86/machine.c',
  'x86/registers.c',
  'x86/select.c',
)

libtcc = cc.find_library('tcc')
library_dependencies += libtcc
library_link_args += '-Wl,--exclude-libs,libtcc.a'
tcc_links_shared = cc.links(
  '#include <libtcc.h>\nvoid *state(void) { return tcc_new(); }',
  args: ['-shared', '-fPIC', '-Wl,--exclude-libs,libtcc.a', '-Wl,-z,text'],
  dependencies: [libtcc, libdl, threads],
  name: 'libtcc links into a shared library',
)
if not tcc_links_shared
  library_sources += files('jit/libtcc_streams.c')
  library_link_args += '-Wl,--wrap=stdout,--wrap=stderr,--wrap=environ'
endif
