#include "runtime/error.h"

#include <stdio.h>
#include <string.h>

static _Thread_local char message[512];

fftc_status report_list(fftc_status status, const char *format, va_list arguments) {
    char text[sizeof message]; /* an argument may be the previous message */
    (void)vsnprintf(text, sizeof text, format, arguments);
    memcpy(message, text, sizeof message);
    return status;
}

fftc_status report(fftc_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_list(status, format, arguments);
    va_end(arguments);
    return status;
}

fftc_status check_reserved(const uint64_t *reserved, size_t bytes, const char *struct_name) {
    for (size_t i = 0; i < bytes / sizeof *reserved; i++)
        if (reserved[i])
            return report(FFTC_ERROR_ARGUMENT,
                          "%s has a nonzero reserved field; zero the struct, or use a newer fftc",
                          struct_name);
    return FFTC_OK;
}

const char *fftc_error_message(void) { return message; }

fftc_status fftc_set_error(fftc_status status, const char *text) {
    return report(status, "%s", text ? text : "");
}

const char *fftc_version(void) { return FFTC_VERSION; }
