/* Debian's libtcc.a is not position-independent: it reaches three of libc's variables in a way
 * that a shared library cannot. The build sends it to these copies instead. */
#include <stdio.h>
#include <unistd.h>

FILE *libtcc_stdout, *libtcc_stderr;
char **libtcc_environ;

static __attribute__((constructor)) void copy_variables(void) {
    libtcc_stdout = stdout;
    libtcc_stderr = stderr;
    libtcc_environ = environ;
}
