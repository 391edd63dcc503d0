/* The calling thread's error message. */
#ifndef FFTC_RUNTIME_ERROR_H
#define FFTC_RUNTIME_ERROR_H

#include <stdarg.h>

#include "fftc/core.h"

/* Records a message for fftc_error_message and returns `status`. */
fftc_status report(fftc_status status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
fftc_status report_list(fftc_status status, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Refuses a public struct whose `reserved` words are not all zero. */
fftc_status check_reserved(const uint64_t *reserved, size_t bytes, const char *struct_name);

#endif
