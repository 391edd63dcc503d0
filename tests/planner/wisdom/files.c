/* Loading and saving wisdom. */
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/planner/wisdom/support.h"

TestSuite(files, .init = folder_enter, .fini = folder_leave);

static void assert_holds(const char *path, const char *expected) {
    char *text = load_text(path);
    cr_assert_str_eq(text, expected);
    free(text);
}

/* Never edit the fixture: it stands for the files that users have. */
Test(files, version_1_still_opens_and_its_plans_still_work) {
    char *text = load_text(FIXTURE), *lines = NULL;
    assert_ok(fftc_wisdom_load(FIXTURE));
    cr_assert_str_eq(exported(), text);

    size_t bytes;
    FILE *stream = open_memstream(&lines, &bytes);
    for (char *rest = text, *line; strncmp(line = strsep(&rest, "\n"), "end ", 4) != 0;)
        (void)fprintf(stream, strncmp(line, "cpu ", 4) ? "%s\n" : "%.4s%s\n", line,
                      fftc_cpu_name());
    cr_assert_eq(fclose(stream), 0);
    assert_ok(import_sealed(lines));
    check_transform(SPEC(.length = 1009), PORTABLE(.wisdom_only = true));
    check_transform(SPEC(.kind = FFTC_RFFT, .type = FFTC_F32, AXES(LENGTH(12), LENGTH(200))),
                    PORTABLE(.wisdom_only = true, .effort = FFTC_PATIENT, .threads = 2));
    chooser(SPEC(.length = 256, .kind = FFTC_DCT2),
            PORTABLE(.wisdom_only = true, .small_code = true, .algorithm = "radix4"));
    free(text), free(lines);
}

Test(files, windows_line_ends_and_a_byte_order_mark_are_harmless) {
    char *text = load_text(FIXTURE), changed[8192] = "\xef\xbb\xbf", *end = changed + 3;
    for (const char *at = text; *at; *end++ = *at++)
        if (*at == '\n') *end++ = '\r';
    save_text("wisdom", changed);
    assert_ok(fftc_wisdom_load("wisdom"));
    cr_assert_str_eq(exported(), text);
    free(text);
}

Test(files, processes_that_save_at_once_lose_nothing) {
    enum { SAVERS = 4, SAVES = 15 };
    for (size_t saver = 0; saver < SAVERS; saver++) {
        if (fork()) continue;
        for (size_t i = 0; i < SAVES; i++) {
            fftc_wisdom_forget();
            teach(2 + saver * SAVES + i, "measure", "(codelet 2)");
            if (fftc_wisdom_save("wisdom") || fftc_wisdom_load("wisdom")) _exit(1);
        }
        _exit(0);
    }
    for (int saver = 0, status; saver < SAVERS; saver++) cr_assert(wait(&status) > 0 && !status);
    assert_ok(fftc_wisdom_load("wisdom"));
    cr_assert_eq(occurrences(exported(), "problem"), (size_t)SAVERS * SAVES);
    cr_assert_neq(access("wisdom.fftc-new", F_OK), 0);
}

Test(files, a_corrected_plan_replaces_the_saved_one_whatever_its_effort) {
    teach(12, "patient", "(later-rule 12)");
    assert_ok(fftc_wisdom_save("wisdom"));
    chooser(SPEC(.length = 12), PORTABLE(.threads = 1));
    assert_ok(fftc_wisdom_save("wisdom"));
    assert_holds("wisdom", exported());
    cr_assert_null(strstr(exported(), "later-rule"));
}

Test(files, saving_keeps_a_link_and_the_mode_and_fills_an_empty_file) {
    save_text("target", "");
    save_text("target.fftc-new",
              "what a process that was killed left behind, longer than the new text");
    cr_assert(!chmod("target", 0600) && !symlink("target", "link"));
    assert_ok(fftc_wisdom_save("link"));
    struct stat link, target;
    cr_assert(!lstat("link", &link) && !stat("target", &target));
    cr_assert(S_ISLNK(link.st_mode) && (target.st_mode & 0777) == 0600);
    assert_holds("target", exported());
}

Test(files, a_failed_save_leaves_the_file_alone) {
    save_text("notes", "not wisdom\n");
    assert_refused(fftc_wisdom_save("notes"), FFTC_ERROR_FORMAT, "not fftc's wisdom");
    assert_holds("notes", "not wisdom\n");
    assert_refused(fftc_wisdom_save("."), FFTC_ERROR_SYSTEM, "regular file");
    assert_refused(fftc_wisdom_save("no/folder"), FFTC_ERROR_SYSTEM, "No such file");
    assert_refused(fftc_wisdom_load("missing"), FFTC_ERROR_SYSTEM, "No such file");

    assert_ok(fftc_wisdom_save("wisdom"));
    char *before = load_text("wisdom");
    teach(4, "measure", "(codelet 4)");
    struct rlimit limit;
    cr_assert(!getrlimit(RLIMIT_FSIZE, &limit) && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    cr_assert(!setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, limit.rlim_max}));
    const fftc_status status = fftc_wisdom_save("wisdom");
    cr_assert(!setrlimit(RLIMIT_FSIZE, &limit));
    assert_refused(status, FFTC_ERROR_SYSTEM, "cannot write");
    assert_holds("wisdom", before);
    cr_assert(access("wisdom.fftc-new", F_OK) && access("notes.fftc-new", F_OK));
    free(before);
}
