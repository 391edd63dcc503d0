# What the tests of a cross build need: a stand-in for Criterion, and compilers for the host.
criterion = declare_dependency(
  link_with: static_library('runner', 'runner.c'),
  include_directories: '.',
)
skip = find_program('skip')

# The tests, and the library's compiler route, start these by name.
compiler = find_program(cc.cmd_array()[-1]).full_path()
compilers = {'cc': [compiler] + get_option('c_link_args')}
clang = find_program('clang', native: true, required: false)
if clang.found()
  target = '--target=' + run_command(compiler, '-dumpmachine', check: true).stdout().strip()
  compilers += {'clang': [clang.full_path(), target], 'c++': [clang.full_path(), target]}
endif
foreach name, words : compilers
  configure_file(input: 'compiler.in', output: name, configuration: {'COMMAND': ' '.join(words)})
endforeach

compilers_first = environment()
compilers_first.prepend('PATH', meson.current_build_dir())
add_test_setup('foreign', env: compilers_first, timeout_multiplier: 10, is_default: true)
