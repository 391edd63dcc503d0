/* gen, plan and bench, and the wisdom file that they share. */
#include <float.h>

#include "invoke.h"

TestSuite(verbs, .init = folder_enter, .fini = leave_scratch);

Test(verbs, the_command_in_the_top_comment_regenerates_the_same_bytes) {
    static const char *const requests[] = {
        "fft 60 --time-limit 0.05",
        "fft 1000 --type f32 --isa avx2 --time-limit 0.05",
        "fft 17 --norm ortho --inverse --algorithm rader --isa neon --small-code",
        "rfft 6x8 --batch 2 --axes -1 --startup-tables --effort estimate",
    };
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        const char *report = fftc_ok("gen %s --name kernel -o new/out --json", requests[i]);
        const char *source = read_file("new/out/kernel.c", NULL);
        const char *command = json_text_of(report, "command");
        assert_mentions(source, command);
        cr_assert_null(strstr(command, "new/out"));
        cr_assert_eq(json_number_of(report, "source_bytes"), strlen(source));
        fftc_ok("%s --no-wisdom", command + strlen("fftc "));
        cr_assert_str_eq(read_file("kernel.c", NULL), source, "%s", command);
        cr_assert_str_eq(read_file("kernel.h", NULL), read_file("new/out/kernel.h", NULL));
    }
}

Test(verbs, gen_writes_portable_c_that_computes_the_transform) {
    assert_mentions(fftc_ok("gen fft 4 --effort estimate"), "portable");
    save_text("main.c", "#include \"fft4.h\"\n"
                        "static _Alignas(64) char work[FFT4_WORK_BYTES + 1];\n"
                        "int main(void) {\n"
                        "    double in[8] = {0, 0, 3}, out[8];\n"
                        "    fft4(in, out, work);\n"
                        "    return !(out[0] == 3 && out[3] == -3 && out[7] == 3);\n"
                        "}\n");
    const Outcome built = run_words((const char *[]){"cc", "main.c", "fft4.c", NULL}, NULL, 0);
    cr_assert_eq(built.status, 0, "%s", built.err);
    cr_assert_eq(run_words((const char *[]){"./a.out", NULL}, NULL, 0).status, 0);
}

Test(verbs, gen_for_another_cpu_uses_the_model_and_says_so) {
#ifdef __aarch64__
    const Outcome outcome = fftc("gen fft 64 --isa avx2 --json");
#else
    const Outcome outcome = fftc("gen fft 64 --isa neon --json");
#endif
    cr_assert_eq(outcome.status, 0, "%s", outcome.err);
    assert_mentions(outcome.err, "cost model");
    cr_assert_str_eq(json_text_of(outcome.out, "chosen_by"), "model");
}

Test(verbs, a_printed_plan_is_rebuilt) {
    const char *first = fftc_ok("plan fft 1009 --effort estimate --algorithm chirp-z --json");
    const char *second = fftc_ok("plan fft 1009 --json --plan '%s'", json_text_of(first, "plan"));
    assert_mentions(json_text_of(first, "plan"), "chirp-z");
    cr_assert_str_eq(json_text_of(second, "plan"), json_text_of(first, "plan"));
    cr_assert_str_eq(json_text_of(second, "chosen_by"), "caller");
    cr_assert_eq(json_number_of(second, "additions"), json_number_of(first, "additions"));
}

Test(verbs, each_stage_has_its_own_dump) {
    static const char *const stages[] = {"plan", "passes", "ir", "c"};
    const char *previous = "";
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        const char *dump = fftc_ok("plan fft 64 --effort estimate --dump %s", stages[i]);
        cr_assert_gt(strlen(dump), 2);
        cr_assert_str_neq(dump, previous);
        previous = dump;
    }
}

Test(verbs, timed_plans_are_kept_as_wisdom_unless_that_is_turned_off) {
    const char *request = "plan fft 360 --json";
    fftc_ok("%s --no-wisdom", request);
    cr_assert_eq(count_entries("."), 0);
    const char *timed = fftc_ok("%s", request), *recalled = fftc_ok("%s", request);
    cr_assert_str_eq(json_text_of(timed, "chosen_by"), "timing");
    cr_assert_gt(json_number_of(timed, "measured_seconds"), 0);
    cr_assert_str_eq(json_text_of(recalled, "chosen_by"), "wisdom");
    cr_assert_str_eq(json_text_of(recalled, "plan"), json_text_of(timed, "plan"));
    cr_assert_str_eq(json_text_of(fftc_ok("%s --no-wisdom", request), "chosen_by"), "timing");

    save_text("fftc/wisdom", "not wisdom");
    const Outcome outcome = fftc("%s", request);
    cr_assert_eq(outcome.status, 0);
    assert_mentions(outcome.err, "ignoring");
    cr_assert_str_eq(read_file("fftc/wisdom", NULL), "not wisdom");
}

/* The reference and the library are written apart, so their agreement checks both. */
Test(verbs, bench_finds_an_error_near_epsilon_for_every_kernel) {
    static const char *const kernels[] = {"fft",  "rfft", "dct1", "dct2", "dct3",    "dct4",
                                          "dst1", "dst2", "dst3", "dst4", "hartley", "halfcomplex"};
    static const char *const forms[] = {
        "30",
        "15 --inverse --batch 3 --in-place",
        "6x5x4 --axes 2,0 --norm ortho",
        "7x10 --inverse --norm ortho --type f32",
    };
    for (size_t i = 0; i < COUNT_OF(kernels); i++) {
        for (size_t j = 0; j < COUNT_OF(forms); j++) {
            const char *report = fftc_ok("bench %s %s --effort estimate --seconds 0.001 --json",
                                         kernels[i], forms[j]);
            const double error = json_number_of(report, "error");
            const double epsilon = strstr(forms[j], "f32") ? FLT_EPSILON : DBL_EPSILON;
            cr_expect(error > epsilon / 20 && error < 2 * epsilon, "%s %s: error %g", kernels[i],
                      forms[j], error);
        }
    }
}

Test(verbs, bench_compares_several_plans) {
    const char *request = "plan fft 256 --effort estimate --json --algorithm";
    const char *first = json_text_of(fftc_ok("%s radix2", request), "plan");
    const char *second = json_text_of(fftc_ok("%s radix4", request), "plan");
    const char *report =
        fftc_ok("bench fft 256 --seconds 0.01 --json --plan '%s' --plan '%s'", first, second);
    const char *rest = strchr(report, '}');
    cr_assert_str_eq(json_text_of(report, "plan"), first);
    cr_assert_str_eq(json_text_of(rest, "plan"), second);
    cr_assert(json_number_of(report, "seconds") > 0 && json_number_of(rest, "seconds") > 0);
    cr_assert(json_number_of(report, "relative_time") == 1 ||
              json_number_of(rest, "relative_time") == 1);
}
