/* A build tool: writes files as C strings, so that nothing is looked up on disk at run time.
 *
 *     embed OUT.c OUT.h FILE...     a string TEMPLATE_STEM for each file
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static FILE *open_or_exit(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    if (file) return file;
    perror(path);
    exit(1);
}

static void write_array(FILE *out, const char *path) {
    FILE *in = open_or_exit(path, "rb");
    fputs("[] = {", out);
    for (int c, count = 0; (c = getc(in)) != EOF; count++)
        fprintf(out, "%s'\\%o',", count % 16 ? "" : "\n", (unsigned)c);
    fputs("0};\n", out);
    fclose(in);
}

static void write_template_name(FILE *out, const char *path) {
    const char *slash = strrchr(path, '/');
    fputs("const char TEMPLATE_", out);
    for (const char *c = slash ? slash + 1 : path; *c && *c != '.'; c++)
        putc(toupper((unsigned char)*c), out);
}

static int write_templates(FILE *out, const char *header_path, char **paths) {
    FILE *header = open_or_exit(header_path, "w");
    for (; *paths; paths++) {
        fputs("extern ", header);
        write_template_name(header, *paths);
        fputs("[];\n", header);
        write_template_name(out, *paths);
        write_array(out, *paths);
    }
    return fclose(header);
}

int main(int argc, char **argv) {
    if (argc < 4) return 2;
    FILE *out = open_or_exit(argv[1], "w");
    const int failed = write_templates(out, argv[2], argv + 3);
    return fclose(out) || failed;
}
