/* The checking functions of glibc that Debian's archives call, without the checks. They are weak,
 * since several archives in one program may each hold them. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define WEAK __attribute__((weak))

WEAK void __longjmp_chk(jmp_buf place, int value) { longjmp(place, value); }

WEAK void *__memcpy_chk(void *to, const void *from, size_t bytes, size_t room) {
    return memcpy(to, from, bytes);
}

WEAK int __fprintf_chk(FILE *file, int level, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vfprintf(file, format, arguments);
    va_end(arguments);
    return length;
}

WEAK int __snprintf_chk(char *text, size_t bytes, int level, size_t room, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, bytes, format, arguments);
    va_end(arguments);
    return length;
}
