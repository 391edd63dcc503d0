/* .npy, raw streams, audio, and output that appears whole or not at all. */
#include <math.h>
#include <signal.h>
#include <sndfile.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/support.h"
#include "files/files.h"
#include "scratch.h"

TestSuite(binary, .init = folder_enter, .fini = leave_scratch);

static void write_npy(const char *header, const void *data, size_t bytes) {
    FILE *file = fopen("in.npy", "wb");
    fprintf(file, "\x93NUMPY%c%c%c%c%s", 1, 0, (int)strlen(header), 0, header);
    fwrite(data, 1, bytes, file);
    fclose(file);
}

static Array must_read(Source source) {
    Array array;
    cr_assert(read_array(&source, FFTC_F64, &array), "%s", failure_message());
    return array;
}

static void assert_unreadable(Source source, const char *cause) {
    Array array;
    cr_assert_not(read_array(&source, FFTC_F64, &array), "expected: %s", cause);
    assert_mentions(failure_message(), cause);
}

Test(binary, npy_numbers_are_read_in_each_type_and_byte_order) {
    static const struct {
        const char *type, *bytes;
        double value;
    } cases[] = {
        {"|b1", "\1", 1},
        {"|i1", "\xfe", -2},
        {"|u1", "\xfe", 254},
        {"<i2", "\1\x80", -32767},
        {">u2", "\x80\1", 32769},
        {">i4", "\xff\xff\xff\xfd", -3},
        {"<u8", "\0\0\0\0\0\0\0\x80", 0x1p63},
        {"<i8", "\0\0\0\0\0\0\0\x80", -0x1p63},
        {"<f2", "\0\xbe", -1.5},
        {">f2", "\0\1", 0x1p-24},
        {">f4", "\x3f\xc0\0\0", 1.5},
        {">f8", "\xc0\x04\0\0\0\0\0\0", -2.5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_npy(
            format_text("{'descr': '%s', 'fortran_order': False, 'shape': ()}", cases[i].type),
            cases[i].bytes, (size_t)(cases[i].type[2] - '0'));
        const Array array = must_read((Source){.path = "in.npy"});
        cr_assert_eq(*(double *)array.data, cases[i].value, "%s", cases[i].type);
    }
}

Test(binary, npy_in_fortran_order_comes_out_row_major) {
    write_npy("{\"shape\":(2,3,2),\"fortran_order\":True,\"descr\":\"u1\"}",
              (char[]){0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11}, 12);
    const Array array = must_read((Source){.path = "in.npy"});
    cr_assert_eq(array.layout.rank, 3);
    for (int i = 0; i < 12; i++) cr_assert_eq(((double *)array.data)[i], i);
}

Test(binary, npy_that_is_damaged_or_not_numeric_is_refused) {
    static const char *const cases[][3] = {
        {"'<f8'", "(3,)", "cut short"},
        {"'<f8'", "(1000000000000,)", "cut short"},
        {"'<f8'", "(2, 1000000000000)", "cut short"},
        {"'<f8'", "(4294967296, 4294967296)", "too large"},
        {"'<f8'", "(0,)", "no samples"},
        {"'<f8'", "(2, 0)", "no samples"},
        {"'<f8'", "(-1,)", "malformed"},
        {"'|O'", "(1,)", "no numeric type"},
        {"'<U2'", "(1,)", "no numeric type"},
        {"[('a', '<f8')]", "(1,)", "records"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_npy(format_text("{'descr': %s, 'fortran_order': False, 'shape': %s}", cases[i][0],
                              cases[i][1]),
                  (double[2]){0}, 16);
        assert_unreadable((Source){.path = "in.npy"}, cases[i][2]);
    }
}

Test(binary, a_stream_of_unknown_length_gets_its_length_in_npy) {
    const Layout layout = recording_layout(UNKNOWN_LENGTH, 2, true);
    Writer *writer = open_writer(&(Destination){.path = "out.npy"}, &layout, FFTC_F32);
    for (int i = 0; i < 5; i++) cr_assert(write_frames(writer, (float[]){(float)i, 1, 2, 3}, 1));
    cr_assert(finish_writer(writer));
    size_t bytes = 0;
    const char *header = read_file("out.npy", &bytes) + 10;
    assert_mentions(header, "{'descr': '<c8', 'fortran_order': False, 'shape': (5, 2), }");
    cr_assert_eq(bytes, 128 + 5 * 4 * sizeof(float));

    Reader *reader = open_reader(&(Source){.path = "out.npy"});
    float block[3 * 4];
    size_t frames = 0;
    cr_assert(read_frames(reader, FFTC_F32, block, 3, &frames) && frames == 3);
    cr_assert(read_frames(reader, FFTC_F32, block, 3, &frames) && frames == 2);
    cr_assert_arr_eq(block, ((float[]){3, 1, 2, 3, 4, 1, 2, 3}), 8 * sizeof(float));
    cr_assert(read_frames(reader, FFTC_F32, block, 3, &frames) && frames == 0);
}

Test(binary, raw_integers_are_scaled_to_one) {
    write_bytes("in.cu8", "\0\xff", 2);
    Array array = must_read((Source){.path = "in.cu8"});
    cr_assert(array.layout.is_complex);
    cr_assert_arr_eq(array.data, ((double[]){-1, 1}), 2 * sizeof(double));
    write_bytes("in.raw", "\0\x80\0\x40", 4);
    array = must_read((Source){.path = "in.raw", .format = "s16", .channels = 2});
    cr_assert_eq(channel_count(&array.layout), 2);
    cr_assert_arr_eq(array.data, ((double[]){-1, 0.5}), 2 * sizeof(double));
    cr_assert(write_array(&(Destination){.path = "out.s16"}, &array));
    cr_assert_arr_eq(read_file("out.s16", NULL), "\0\x80\0\x40", 4);
    assert_unreadable((Source){.path = "in.raw"}, "--format");
    assert_unreadable((Source){.path = "in.raw", .format = "cf32"}, "inside a frame");
}

static void write_audio(const char *path, int format, const int *samples, sf_count_t frames) {
    SF_INFO info = {.samplerate = 8000, .channels = 2, .format = format};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    cr_assert_eq(sf_writef_int(file, samples, frames), frames);
    sf_close(file);
}

Test(binary, audio_keeps_its_channels_rate_format_and_samples) {
    const int samples[] = {INT32_MIN, 0x7fffff00, 0x12345600, -0x100};
    static const int formats[] = {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                  SF_FORMAT_PCM_32, SF_FORMAT_FLOAT};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        write_audio("no-extension", SF_FORMAT_WAV | formats[i], samples, 2);
        const Array first = must_read((Source){.path = "no-extension"});
        cr_assert(write_array(&(Destination){.path = "out.wav"}, &first), "%s", failure_message());
        const Array second = must_read((Source){.path = "out.wav"});
        cr_assert_eq(second.layout.audio_format, SF_FORMAT_WAV | formats[i]);
        cr_assert(second.layout.rate == 8000 && channel_count(&second.layout) == 2);
        cr_assert_arr_eq(first.data, second.data, 4 * sizeof(double));
    }
}

Test(binary, loud_audio_is_clipped_and_counted) {
    Array array = {recording_layout(4, 1, false), FFTC_F64, (double[]){1.5, -2, 0.5, -1}};
    array.layout.rate = 8000;
    array.layout.audio_format = SF_FORMAT_WAV | SF_FORMAT_PCM_16;
    cr_assert_not_null(freopen("notes", "w", stderr));
    cr_assert(write_array(&(Destination){.path = "out.flac"}, &array), "%s", failure_message());
    fflush(stderr);
    assert_mentions(read_file("notes", NULL), "2 samples were clipped");
    cr_assert_arr_eq(must_read((Source){.path = "out.flac"}).data,
                     ((double[]){1 - 0x1p-15, -1, 0.5, -1}), 4 * sizeof(double));
}

Test(binary, truncated_audio_is_reported) {
    write_audio("in.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16, (int[200]){0}, 100);
    cr_assert_eq(truncate("in.wav", 44 + 4 * 60), 0);
    cr_assert_not_null(freopen("notes", "w", stderr));
    cr_assert_eq(must_read((Source){.path = "in.wav"}).layout.shape[0], 60);
    fflush(stderr);
    assert_mentions(read_file("notes", NULL), "shorter than its header says");
}

Test(binary, a_write_that_runs_out_of_room_leaves_the_old_file) {
    static double noise[2000];
    for (size_t i = 0; i < COUNT_OF(noise); i++) noise[i] = sin((double)(i * i));
    Array array = {recording_layout(COUNT_OF(noise), 1, false), FFTC_F64, noise};
    array.layout.rate = 8000;
    signal(SIGXFSZ, SIG_IGN);
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    static const char *const paths[] = {"x.npy", "x.csv", "x.f32", "x.wav", "x.flac", "x.ogg"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        save_text(paths[i], "old");
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, limit.rlim_max});
        const bool written = write_array(&(Destination){.path = paths[i]}, &array);
        release_all();
        setrlimit(RLIMIT_FSIZE, &limit);
        cr_assert_not(written, "%s", paths[i]);
        assert_mentions(failure_message(), "cannot write");
        cr_assert_str_eq(read_file(paths[i], NULL), "old");
        cr_assert_eq(count_entries("."), i + 1);
    }
}

Test(binary, replacing_a_file_keeps_its_mode_and_links_to_it) {
    save_text("real.txt", "old");
    cr_assert(chmod("real.txt", 0640) == 0 && symlink("real.txt", "link.txt") == 0);
    const Array array = {recording_layout(1, 1, false), FFTC_F64, (double[]){4}};
    cr_assert(write_array(&(Destination){.path = "link.txt", .comment = "one\ntwo"}, &array));
    cr_assert_str_eq(read_file("real.txt", NULL), "# one\n# two\n4\n");
    struct stat status;
    cr_assert(stat("real.txt", &status) == 0 && (status.st_mode & 0777) == 0640);
}
