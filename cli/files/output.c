#include "files/output.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/support.h"

static Output *volatile outputs; /* latest first, for the signal handler */

static void remove_temporaries(int signal_number) {
    for (const Output *output = outputs; output; output = output->earlier)
        if (output->temporary) unlink(output->temporary);
    raise(signal_number);
}

static void catch_signals(void) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction action = {.sa_handler = remove_temporaries, .sa_flags = SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(fatal); i++) {
        struct sigaction current;
        if (sigaction(fatal[i], NULL, &current) == 0 && current.sa_handler == SIG_DFL)
            sigaction(fatal[i], &action, NULL);
    }
}

static void discard(void *resource) {
    Output *output = resource;
    if (output->stream && output->stream != stdout) fclose(output->stream);
    if (output->temporary) unlink(output->temporary);
    outputs = output->earlier;
}

static bool cannot_write(const Output *output) {
    return fail("cannot write %s: %s", output->name, strerror(errno));
}

static mode_t new_file_mode(void) {
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* `existing` describes the file to be replaced, or is null. */
static bool open_temporary(Output *output, const char *path, const struct stat *existing) {
    output->target = path;
    if (existing) {
        /* A link keeps pointing at the new content, and a read-only file stays protected. */
        char *resolved = access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
        if (!resolved) return cannot_write(output);
        if (!defer(free, resolved)) return false;
        output->target = resolved;
    }
    const char *slash = strrchr(output->target, '/');
    const int folder_length = slash ? (int)(slash - output->target) + 1 : 0;
    char *temporary = format_text("%.*s.fftc-XXXXXX", folder_length, output->target);
    if (!temporary) return false;
    catch_signals();
    const int descriptor = mkstemp(temporary);
    if (descriptor < 0) return cannot_write(output);
    output->temporary = temporary;
    /* Some file systems have no modes; the content matters more. */
    (void)fchmod(descriptor, existing ? existing->st_mode & 0777 : new_file_mode());
    output->stream = fdopen(descriptor, "wb");
    if (output->stream) return true;
    close(descriptor);
    return cannot_write(output);
}

Output *open_output(const char *path) {
    Output *output = allocate(1, sizeof *output);
    if (!output) return NULL;
    *output = (Output){.name = path, .earlier = outputs};
    outputs = output;
    if (!defer(discard, output)) return NULL;
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        output->name = "standard output";
        output->stream = stdout;
        return output;
    }
    struct stat existing;
    const bool exists = stat(path, &existing) == 0;
    if (!exists || S_ISREG(existing.st_mode))
        return open_temporary(output, path, exists ? &existing : NULL) ? output : NULL;
    output->stream = fopen(path, "wb");
    return output->stream || cannot_write(output) ? output : NULL;
}

bool check_output(const Output *output) { return !ferror(output->stream) || cannot_write(output); }

bool rewind_output(Output *output) {
    return fseek(output->stream, 0, SEEK_SET) == 0 || cannot_write(output);
}

bool close_output(Output *output) {
    FILE *stream = output->stream;
    if (!stream) return true;
    if (fflush(stream) != 0 || ferror(stream) || (output->temporary && fsync(fileno(stream)) != 0))
        return cannot_write(output);
    output->stream = NULL;
    return stream == stdout || fclose(stream) == 0 || cannot_write(output);
}

bool commit_output(Output *output) {
    if (!close_output(output)) return false;
    if (output->temporary && rename(output->temporary, output->target) != 0)
        return cannot_write(output);
    output->temporary = NULL;
    return true;
}

bool make_folders(const char *path) {
    char *partial = format_text("%s/", path);
    if (!partial) return false;
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST) return false;
        *slash = '/';
    }
    return true;
}

const char *path_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}
