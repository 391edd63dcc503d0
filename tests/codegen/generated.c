/* Generated C for every target: it compiles without a warning, and gives right results. */
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/codegen/driver.h"
#include "tests/support/problems.h"
#include "tests/support/specs.h"

TestSuite(generated, .init = folder_enter, .fini = folder_leave);

#define WARNINGS "-Wall -Wextra -pedantic"

enum { CHOSEN = 4, KERNELS = CHOSEN + 6 };

typedef struct {
    RandomProblem problem;
    Trial trial;
    double limit;
    size_t work_bytes;
    char *text;
} Sample;

static Sample samples[KERNELS];

/* The planner's own choice for a few problems, and then random plans for random ones. */
static fftc_plan *plan_sample(Sample *sample, size_t number, fftc_isa isa) {
    static const fftc_transform_spec SPECS[CHOSEN] = {
        {.length = 1000, .type = FFTC_F32},
        {.length = 67, .inverse = true},
        {.length = 90, .kind = FFTC_RFFT, .placement = FFTC_OUT_OF_PLACE},
        {.length = 1}};
    const char *given = getenv("FFTC_TEST_SEED");
    Random random = {(given ? strtoull(given, NULL, 10) : 0) + 100 * isa + number};
    fftc_transform_spec *spec = &sample->problem.spec;
    random_problem(&sample->problem, &random, 40);
    char *text = number < CHOSEN ? NULL : random_plan(&random, spec);
    if (!text) *spec = SPECS[number];
    fftc_plan *plan = must_plan(spec, &(fftc_options){.isa = isa,
                                                      .route = FFTC_ROUTE_NONE,
                                                      .plan_text = text,
                                                      .small_code = number == 0});
    sample->trial = trial_prepare(spec, number);
    sample->limit = text ? RANDOM_PLAN_EPSILONS : trial_limit(&sample->trial);
    sample->text = strdup(fftc_plan_describe(plan)->text);
    free(text);
    return plan;
}

/* Compilers take long over the intrinsics' headers, so all.c includes every kernel. */
static void generate_samples(fftc_isa isa) {
    FILE *all = fopen("all.c", "w");
    for (size_t i = 0; i < KERNELS; i++) fprintf(all, "#include \"k%zu.c\"\n", i);
    fputs("void run_kernel(int number, void *const *arrays, void *work) {\n", all);
    for (size_t i = 0; i < KERNELS; i++) {
        char name[8];
        snprintf(name, sizeof name, "k%zu", i);
        fftc_plan *plan = plan_sample(&samples[i], i, isa);
        const bool startup = i % 2 == isa % 2;
        save_generated(plan, &(fftc_generate_options){.name = name, .startup_tables = startup});
        samples[i].work_bytes = generated_constant(name, "_WORK_BYTES");
        fftc_plan_free(plan);

        const Trial *trial = &samples[i].trial;
        if (startup) fprintf(all, "if (number == %zu) %s_init(work);\n", i, name);
        fprintf(all, "if (number == %zu) %s(", i, name);
        for (int a = 0; a < ARRAYS; a++)
            if (a % 2 == 0 || (trial->spec.split && !(a < 2 ? trial->in : trial->out).real))
                fprintf(all, "(%s *)arrays[%d], ",
                        trial->spec.type == FFTC_F32 ? "float" : "double", a);
        fputs("work);\n", all);
    }
    fputs("}\n", all);
    cr_assert_eq(fclose(all), 0);
}

typedef struct {
    int socket;
    size_t number;
} Remote;

static void run_remotely(const void *context, const Arguments *at) {
    const Remote *remote = context;
    const Sample *sample = &samples[remote->number];
    const ptrdiff_t scalar = (ptrdiff_t)type_bytes(sample->trial.spec.type);
    Request request = {.kernel = remote->number,
                       .work_bytes = sample->work_bytes,
                       .in_place = at->in == at->out,
                       .at_end = at->side == GUARD_END};
    char *arrays[ARRAYS] = {at->in, at->in_imag, at->out, at->out_imag};
    Side in = sample->trial.in, out = sample->trial.out;
    if (request.in_place) {
        if (out.lowest < in.lowest) in.lowest = out.lowest;
        if (out.end > in.end) in.end = out.end;
        if (!arrays[1]) arrays[1] = arrays[3];
        arrays[2] = arrays[3] = NULL;
    }
    for (int i = 0; i < ARRAYS; i++) {
        const Side *side = i < 2 ? &in : &out;
        request.bytes[i] = arrays[i] ? (uint64_t)((side->end - side->lowest) * scalar) : 0;
        request.lead[i] = arrays[i] ? (uint64_t)(-side->lowest * scalar) : 0;
    }
    send(remote->socket, &request, sizeof request, MSG_NOSIGNAL);
    for (int i = 0; i < ARRAYS; i++)
        if (arrays[i])
            send(remote->socket, arrays[i] - request.lead[i], request.bytes[i], MSG_NOSIGNAL);
    for (int i = 0; i < ARRAYS; i++) {
        if (!arrays[i]) continue;
        char *reply = malloc(request.bytes[i]), *start = arrays[i] - request.lead[i];
        cr_assert_eq(recv(remote->socket, reply, request.bytes[i], MSG_WAITALL),
                     (ssize_t)request.bytes[i], "crashed: %s", sample->text);
        if (i >= 2 || request.in_place) memcpy(start, reply, request.bytes[i]);
        cr_assert(!memcmp(start, reply, request.bytes[i]), "input changed: %s", sample->text);
        free(reply);
    }
}

/* Builds the driver with `compiler`, and runs it through `launcher`. */
static void check_results(const char *compiler, char *launcher) {
    run_silently("%s %s -o driver all.c %s/driver.c", compiler, generated_flags("k0"),
                 SOURCE_FOLDER);
    int ends[2], status = 0;
    cr_assert_eq(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), 0);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t child = 0;
    char *const words[] = {launcher, "./driver", NULL};
    cr_assert_eq(posix_spawnp(&child, launcher, &actions, NULL, words, environ), 0);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    for (size_t i = 0; i < KERNELS; i++) {
        const Trial *trial = &samples[i].trial;
        const bool both = trial->spec.placement == FFTC_IN_PLACE || i < 2;
        for (int in_place = 0; in_place <= both; in_place++) {
            const double error = trial_error(trial, run_remotely, &(Remote){ends[0], i}, in_place);
            cr_expect_leq(error, samples[i].limit, "%.3g epsilons for %s", error, samples[i].text);
        }
    }
    close(ends[0]);
    cr_assert(waitpid(child, &status, 0) == child && !status);
}

static void check_syntax(const char *program, const char *language) {
    need_program(program);
    run_silently("%s %s " WARNINGS " %s -fsyntax-only all.c", program, language,
                 generated_flags("k0"));
}

/* There are no headers of these systems here, and transforms need none. */
static void check_windows_and_macos(const char *architecture) {
    static const char *const SYSTEMS[] = {"pc-windows-msvc", "w64-mingw32", "apple-macos11"};
    need_program("clang");
    for (size_t i = 0; i < COUNT(SYSTEMS); i++)
        run_silently("clang --target=%s-%s -std=c99 -ffreestanding " WARNINGS " %s -c all.c",
                     architecture, SYSTEMS[i], generated_flags("k0"));
}

static void check_on_this_architecture(fftc_isa isa) {
    generate_samples(isa);
    check_syntax("clang", "-std=c99");
    check_syntax("g++", "-x c++");
    check_windows_and_macos("x86_64");
    if (!fftc_isa_runs_here(isa)) check_syntax("gcc", "-std=c99");
    need_isa(isa);
    check_results("gcc -std=c99 -D_DEFAULT_SOURCE -O2 " WARNINGS, "env");
}

Test(generated, portable) {
    check_on_this_architecture(FFTC_ISA_PORTABLE);
    check_syntax("clang", "-x c++");
    need_program("tcc");
    check_results("tcc -Wall", "env");
}

Test(generated, generic) {
    check_on_this_architecture(FFTC_ISA_GENERIC);
    check_syntax("clang", "-x c++");
    check_results("clang -std=c99 -D_DEFAULT_SOURCE -O2 " WARNINGS, "env");
    static const char *const TARGETS[] = {"wasm32 -msimd128", "riscv64 -march=rv64gcv",
                                          "powerpc64le"};
    for (size_t i = 0; i < COUNT(TARGETS); i++)
        run_silently("clang --target=%s -std=c99 -ffreestanding -O1 " WARNINGS " -S k0.c k1.c",
                     TARGETS[i]);
}

#ifdef __x86_64__
Test(generated, avx2) { check_on_this_architecture(FFTC_ISA_AVX2); }
Test(generated, avx512) { check_on_this_architecture(FFTC_ISA_AVX512); }

Test(generated, avx_does_without_the_intrinsics_that_older_compilers_lack) {
    save_text("older.h", "#include <immintrin.h>\n#pragma GCC poison _mm256_zextps128_ps256 "
                         "_mm512_zextps128_ps512 _mm512_zextps256_ps512 _mm256_set_m128 "
                         "_mm_loadu_si64 _mm_storeu_si64\n");
    generate_samples(FFTC_ISA_AVX2);
    check_syntax("gcc", "-include older.h");
    generate_samples(FFTC_ISA_AVX512);
    check_syntax("gcc", "-include older.h");
}
#endif

Test(generated, neon) {
    need_program("aarch64-linux-gnu-gcc");
    need_program("qemu-aarch64");
    generate_samples(FFTC_ISA_NEON);
    check_results("aarch64-linux-gnu-gcc -std=c99 -D_DEFAULT_SOURCE -O2 -static " WARNINGS,
                  "qemu-aarch64");
    check_syntax("clang", "--target=aarch64-linux-gnu -std=c99");
    check_syntax("clang", "--target=aarch64-linux-gnu -x c++");
    check_windows_and_macos("aarch64");
}

static void generate_portable(const fftc_transform_spec *spec, bool small_code,
                              const fftc_generate_options *options) {
    fftc_plan *plan = must_plan(spec, &(fftc_options){.isa = FFTC_ISA_PORTABLE,
                                                      .route = FFTC_ROUTE_NONE,
                                                      .small_code = small_code});
    save_generated(plan, options);
    fftc_plan_free(plan);
}

Test(generated, files_link_into_one_program_and_keep_a_command_as_text) {
    const char *command = "*/ #error escaped /* @NAME@ %s ?\?/\nline \\\n*\\\n/ end \\";
    generate_portable(SPEC(.length = 4), false,
                      &(fftc_generate_options){.name = "one", .command = command});
    generate_portable(SPEC(.length = 4, .inverse = true), false,
                      &(fftc_generate_options){.name = "two"});
    save_text("main.cc", "#include \"one.h\"\n#include \"two.h\"\n"
                         "alignas(64) static char work[ONE_WORK_BYTES + TWO_WORK_BYTES];\n"
                         "int main() {\n"
                         "    double x[8] = {0, 0, 1};\n"
                         "    one(x, x, work);\n"
                         "    if (x[3] != -1) return 1;\n"
                         "    two(x, x, work);\n"
                         "    return x[2] != 1;\n"
                         "}\n");
    need_program("g++");
    run_silently("gcc -std=c99 " WARNINGS " -c one.c two.c");
    run_silently("g++ " WARNINGS " -o both main.cc one.o two.o");
    run_silently("./both");
}

/* Returns the bytes of code and constants. */
static size_t build_for_cortex_m4(bool small_code, bool startup_tables) {
    generate_portable(SPEC(.length = 1024, .type = FFTC_F32), small_code,
                      &(fftc_generate_options){.name = "fft", .startup_tables = startup_tables});
    run_silently("arm-none-eabi-gcc -std=c99 -Os " WARNINGS " -ffreestanding -mcpu=cortex-m4 "
                 "-mfloat-abi=hard -mfpu=fpv4-sp-d16 -nostdlib -e fft -o fft.elf fft.c %s",
                 startup_tables ? "-lgcc" : ""); /* only start-up computes in software doubles */
    char *sizes = NULL, *at = NULL;
    cr_assert_eq(run_program(&sizes, "arm-none-eabi-size fft.elf"), 0);
    const size_t text = strtoul(strchr(sizes, '\n'), &at, 10), data = strtoul(at, &at, 10);
    cr_assert_eq(data + strtoul(at, NULL, 10), 0, "there are mutable globals: %s", sizes);
    free(sizes);
    return text;
}

Test(generated, builds_freestanding_for_a_cortex_m4_and_can_be_small) {
    need_program("arm-none-eabi-gcc");
    const size_t small = build_for_cortex_m4(true, false);
    cr_assert_lt(small, build_for_cortex_m4(false, false));
    cr_assert_lt(build_for_cortex_m4(true, true), small);
}
