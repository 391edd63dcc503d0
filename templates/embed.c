/* A build tool: writes files as C strings, so that nothing is looked up on disk at run time.
 *
 *     embed templates OUT.c OUT.h FILE...   a string TEMPLATE_STEM for each file
 *     embed modules OUT.c ROOT FILE...      the list LUA_MODULES, named by path under ROOT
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

static int write_modules(FILE *out, const char *root, char **paths) {
    for (int i = 0; paths[i]; i++) {
        fprintf(out, "static const char SOURCE_%d", i);
        write_array(out, paths[i]);
    }
    fputs("const char *const LUA_MODULES[][2] = {\n", out);
    for (int i = 0; paths[i]; i++) {
        const char *name = paths[i];
        for (const char *found; (found = strstr(name, root));) name = found + strlen(root);
        fputs("{\"", out);
        for (; strcmp(name, ".lua") != 0; name++) putc(*name == '/' ? '.' : *name, out);
        fprintf(out, "\", SOURCE_%d},\n", i);
    }
    return fputs("{0, 0}};\n", out) < 0;
}

int main(int argc, char **argv) {
    if (argc < 4) return 2;
    FILE *out = open_or_exit(argv[2], "w");
    const int failed =
        (strcmp(argv[1], "templates") ? write_modules : write_templates)(out, argv[3], argv + 4);
    return fclose(out) || failed;
}
