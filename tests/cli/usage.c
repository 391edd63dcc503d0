/* Help, the man page, completion, and what bad requests get. */
#include "invoke.h"

TestSuite(usage, .init = folder_enter, .fini = leave_scratch);

Test(usage, help_shows_examples_at_each_level) {
    assert_mentions(fftc_ok("--help"), "fftc gen fft 1000");
    assert_mentions(fftc_ok("bench --help"), "fftc bench rfft 4096");
    assert_mentions(fftc_ok("help run rfft"), "--columns");
    assert_mentions(fftc_ok("gen fft 8 -h"), "--startup-tables");
    cr_assert_str_eq(fftc_ok("--version"), "fftc " FFTC_VERSION "\n");
}

Test(usage, the_man_page_lists_verbs_kernels_and_options) {
    const char *page = fftc_ok("manual");
    assert_mentions(page, ".TH FFTC 1");
    assert_mentions(page, "halfcomplex");
    assert_mentions(page, "time\\-limit");
}

Test(usage, bash_completes_verbs_kernels_options_choices_and_files) {
    static const char *const cases[][2] = {
        {"ge", "gen"},
        {"plan hart", "hartley"},
        {"gen fft 8 --star", "--startup-tables"},
        {"bench fft 8 --isa av", "avx2 avx512"},
        {"run fft -i comp", "completion.bash"},
    };
    save_text("completion.bash", fftc_ok("completion"));
    const char *script =
        "source completion.bash; COMP_WORDS=(fftc $1); "
        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _fftc; printf %s \"${COMPREPLY[*]}\"";
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        cr_assert_str_eq(
            run_words((const char *[]){"bash", "-c", script, "bash", cases[i][0], NULL}, NULL, 0)
                .out,
            cases[i][1]);
}

Test(usage, a_bad_request_gives_status_2_its_cause_and_no_file) {
    static const char *const cases[][2] = {
        {"", "no verb"},
        {"fly fft 8", "'fly'"},
        {"gen", "rfft"},
        {"gen fff 8", "'fff'"},
        {"gen fft", "SIZE"},
        {"gen fft 8 9", "'9'"},
        {"gen fft 0", "at least 1"},
        {"gen fft -8", "'-8' is no size"},
        {"gen fft 8x", "'8x' is no size"},
        {"gen fft 99999999999999999999", "too large"},
        {"gen fft 4294967296x4294967296", "too large"},
        {"plan fft 536870913", "536870913"},
        {"gen fft 8 --colour", "--colour"},
        {"gen fft 8 --type", "needs a value"},
        {"gen fft 8 --type f16", "f64|f32"},
        {"gen fft 8 --inverse=1", "no value"},
        {"gen fft 8 --isa neon --isa avx2", "twice"},
        {"gen fft 8 --name 8pt", "C identifier"},
        {"gen fft 8 --name ../x", "C identifier"},
        {"gen fft 8 --name int --no-wisdom", "int"},
        {"gen fft 1000 --algorithm rader", "prime"},
        {"gen fft 8 --algorithm magic", "magic"},
        {"gen fft 8 --plan '(('", "plan"},
        {"plan fft 8x8 --axes 2", "no axis"},
        {"plan fft 8x8 --axes 1,-1", "twice"},
        {"plan fft 8 --time-limit nan", "finite"},
        {"plan fft 8 --threads 0", "from 1"},
        {"plan fft 8 --plan a --plan b", "only bench"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Outcome outcome = fftc("%s", cases[i][0]);
        cr_assert_eq(outcome.status, 2, "%s: status %d: %s", cases[i][0], outcome.status,
                     outcome.err);
        assert_mentions(outcome.err, cases[i][1]);
        cr_assert_str_empty(outcome.out);
        cr_assert_eq(count_entries("."), 0, "%s left a file", cases[i][0]);
    }
}

Test(usage, other_failures_give_status_1) {
    save_text("x.txt", "1\n2\n");
    save_text("z.txt", "1+2j\n2\n");
    static const char *const cases[][2] = {
        {"run fft -i absent.npy", "absent.npy"},
        {"run fft", "no numbers"},
        {"run fft -i .", "directory"},
        {"run fft -i x.txt -o absent/X.npy", "absent/X.npy"},
        {"run fft -i x.txt -o /dev/full", "No space"},
        {"run rfft -i z.txt", "complex"},
        {"run fft 2x2 -i x.txt", "needs 4 values"},
        {"gen fft 8 --effort estimate -o x.txt/out", "x.txt/out"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Outcome outcome = fftc("%s", cases[i][0]);
        cr_assert_eq(outcome.status, 1, "%s: status %d: %s", cases[i][0], outcome.status,
                     outcome.err);
        assert_mentions(outcome.err, cases[i][1]);
    }
}
