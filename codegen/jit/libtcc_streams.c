/* Debian's libtcc.a is not position-independent: it reaches three of libc's variables in a way
 * that a shared library cannot. The linker's --wrap sends it to these copies instead. */
#include <stdio.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
extern FILE *__real_stdout, *__real_stderr;
extern char **__real_environ;
__attribute__((visibility("hidden"))) FILE *__wrap_stdout, *__wrap_stderr;
__attribute__((visibility("hidden"))) char **__wrap_environ;

static __attribute__((constructor)) void copy_variables(void) {
    __wrap_stdout = __real_stdout;
    __wrap_stderr = __real_stderr;
    __wrap_environ = __real_environ;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
