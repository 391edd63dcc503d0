/* fftc run on transforms: shapes, channels, pipes, and agreement with NumPy. */
#include <math.h>
#include <unistd.h>

#include "invoke.h"

TestSuite(run, .init = folder_enter, .fini = leave_scratch);

static void assert_file(const char *path, const double *values, size_t count) {
    const Array array = load(path);
    cr_assert_eq(total_scalars(&array.layout), count);
    for (size_t i = 0; i < count; i++)
        cr_assert_float_eq(((double *)array.data)[i], values[i], 4e-15, "value %zu of %s", i, path);
}

#define VALUES(...) (double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__}))

Test(run, a_spectrum_in_text_has_frequencies_and_inverts) {
    save_text("x.csv", "time,volts\n0,1\n0.25,2\n0.5,3\n0.75,4\n");
    fftc_ok("run fft -i x.csv -o X.csv");
    cr_assert_str_eq(read_file("X.csv", NULL),
                     "frequency_hz,re,im\n0,10,0\n1,-2,2\n-2,-2,0\n-1,-2,-2\n");
    fftc_ok("run fft --inverse -i X.csv -o y.npy");
    assert_file("y.npy", VALUES(1, 0, 2, 0, 3, 0, 4, 0));
}

Test(run, size_cuts_pads_folds_or_gives_an_odd_real_length) {
    save_text("x.txt", "1\n2\n3\n4\n");
    assert_mentions(fftc("run rfft 2 -i x.txt -o X.npy").err, "cut from 4 to 2");
    assert_file("X.npy", VALUES(3, 0, -1, 0));
    fftc_ok("run rfft 5 -i x.txt -o X.npy");
    fftc_ok("run rfft 5 --inverse --in-place -i X.npy -o y.npy");
    assert_file("y.npy", VALUES(1, 2, 3, 4, 0));
    fftc_ok("run hartley 2x2 -i x.txt -o X.npy");
    assert_file("X.npy", VALUES(10, -2, -4, 0));
    fftc_ok("run hartley 2 --batch 2 -i x.txt -o X.npy");
    assert_file("X.npy", VALUES(3, -1, 7, -1));
}

Test(run, a_bad_time_is_named_when_it_costs_the_rate) {
    save_text("x.csv", "time,volts\nNaN,1\n0.25,2\n0.5,3\n");
    assert_mentions(fftc("run fft -i x.csv").err, "line 2: the time is not a number");
}

Test(run, designed_taps_and_sections_are_not_taken_for_each_other) {
    save_text("x.txt", "1\n");
    fftc_ok("design lowpass --cutoff 0.1 --order 2 --method butterworth -o section.txt");
    fftc_ok("design lowpass --cutoff 0.1 --length 6 -o taps.txt");
    fftc_ok("run fir --taps taps.txt -i x.txt");
    fftc_ok("run iir --sections section.txt -i x.txt");
    assert_mentions(fftc("run fir --taps section.txt -i x.txt").err, "holds sections, not taps");
    assert_mentions(fftc("run iir --sections taps.txt -i x.txt").err, "holds taps, not sections");
    save_text("taps.txt", "# fftc taps, format 2\n1\n");
    assert_mentions(fftc("run fir --taps taps.txt -i x.txt").err, "needs a newer fftc");
}

Test(run, channels_are_transformed_apart) {
    save_text("x.csv", "left,right\n1,5\n2,3\n");
    fftc_ok("run hartley -i x.csv -o X.npy");
    assert_file("X.npy", VALUES(3, 8, -1, 2));
}

Test(run, raw_samples_and_audio_come_through_a_pipe) {
    const char *words[] = {FFTC_COMMAND, "run", "fft", "-o", "X.npy", "--format", "cs16", NULL};
    cr_assert_eq(run_words(words, "\0\x40\0\0\0\0\0\x20", 8).status, 0);
    assert_file("X.npy", VALUES(0.5, 0.25, 0.5, -0.25));

    Array audio = {recording_layout(2, 1, false), FFTC_F64, (double[]){0.5, 0.25}};
    audio.layout.rate = 8000;
    cr_assert(write_array(&(Destination){.path = "x.wav"}, &audio));
    size_t bytes = 0;
    const char *wav = read_file("x.wav", &bytes);
    words[6] = "audio";
    cr_assert_eq(run_words(words, wav, bytes).status, 0);
    assert_file("X.npy", VALUES(0.75, 0, 0.25, 0));
}

Test(run, a_real_recording_keeps_its_energy) {
    const char *path = "/usr/share/sounds/alsa/Front_Center.wav";
    if (access(path, R_OK) != 0) cr_skip_test("%s is missing; install alsa-utils", path);
    fftc_ok("run fft --norm ortho -i %s -o spectrum.csv", path);
    const Array sides[] = {load(path), load("spectrum.csv")};
    long double energy[2] = {0};
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < total_scalars(&sides[side].layout); i++)
            energy[side] += powl(((double *)sides[side].data)[i], 2);
    cr_assert_eq(sides[1].layout.shape[0], 68545);
    cr_assert_float_eq((double)(energy[1] / energy[0]), 1, 2e-15);
}
