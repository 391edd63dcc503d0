/* Debian's archives of Lua and libtcc are not position-independent: they reach libc's variables in
 * a way that a shared library cannot. The build sends them to these copies instead. */
#include <stdio.h>
#include <unistd.h>

FILE *copied_stdin, *copied_stdout, *copied_stderr;
char **copied_environ;

static __attribute__((constructor)) void copy_variables(void) {
    copied_stdin = stdin;
    copied_stdout = stdout;
    copied_stderr = stderr;
    copied_environ = environ;
}
