/* Numeric text as people save it: each form gives the clean values, or a message. */
#include <unistd.h>

#include "base/support.h"
#include "files/files.h"
#include "scratch.h"

TestSuite(text, .init = folder_enter, .fini = leave_scratch);

static bool read_text(const char *content, Source source, Array *array) {
    source.path = "in.txt";
    save_text(source.path, content);
    return read_array(&source, FFTC_F64, array);
}

static void assert_values(const Array *array, const double *values, size_t count,
                          const char *content) {
    cr_assert_eq(total_scalars(&array->layout), count, "%zu numbers in: %s",
                 total_scalars(&array->layout), content);
    cr_assert_arr_eq(array->data, values, count * sizeof(double), "wrong values in: %s", content);
}

static Array expect(const char *content, Source source, const double *values, size_t count) {
    Array array;
    cr_assert(read_text(content, source, &array), "%s, in: %s", failure_message(), content);
    assert_values(&array, values, count, content);
    return array;
}

static const double clean[] = {0.5, -1.25, 3, 0.002};

Test(text, every_form_of_a_real_signal_gives_the_same_vector) {
    static const char *const forms[] = {
        "0.5\n-1.25\n3\n0.002\n",
        "\357\273\2770.5\r\n-1.25\r\n3\r\n0.002",
        "0.5\r-1.25\r3\r2e-3\r\x1a",
        "\n\n  .5 \n\n\t-1.25\n+3.\n2.0D-03\n\n",
        "0.5\n\342\210\2221.25\xc2\xa0\n3\n0.002\n",
        "# comment\n0.5 # first\n% another\n-1.25\n3 // third\n0.002\n",
        "Messung \374ber 2 Tage\n\nvalue\n0.5\n-1.25\n3\n0.002\n",
        "0,5\n-1,25\n3\n0,002\n",
        "Spannung\n0,5\n-1,25\n3,0\n2,0E-03\n",
        "\"0,5\"\n\"-1,25\"\n\"3\"\n\"0,002\"\n",
        "0.5,-1.25,3,0.002\n",
        "```\n\xef\xbc\x90.5\n-1.25\n3\n0.002\n```\n",
        "x,remark\n0.5,ok\n-1.25,ok\n3,high\n0.002,ok\n",
        "0.5 -1.25  3\t0.002",
        "0,5;-1,25;3;0,002",
        "0,5 -1,25 3 0,002",
        "time,volts\n0,0.5\n0.1,-1.25\n0.2,3\n0.3,0.002\n",
        "sep=;\nZeit;Wert;\n0;0,5;\n0,1;-1,25;\n;;\n0,2;3;\n0,3;0,002;\n",
        "Time [s]\tLeft channel\n0\t0,5\n0,1\t-1,25\n0,2\t3\n0,3\t0,002\n",
        "Rate,48000\n\"t\",\"x\"\n\"0\",\"0.5\"\n\"1\",\"-1.25\"\n\"2\",\"3\"\n\"3\",\"0.002\"\n",
        ",x\n0,0.5\n1,-1.25\n2,3\n3,0.002\n",
        ",,x\n,,0.5\n,,-1.25\n,,3\n,,0.002\n",
        "when,x\n2024-01-01 00:00,0.5\n1/2/2024,-1.25\n3.1.2024,3\n12:00:01,0.002\n",
        "#include <x.h>\nstatic const float h[4] = {\n 0.5f, -1.25f, /* mid */\n 3.f, 2e-3f,\n};\n",
        "0.5f, -1.25f, 3.0f,\n0.002f\n",
        "h = [0.5 -1.25 ...\n 3, 0.002]';",
        "h = [0.5; -1.25; 3; 0.002];",
        "[ 0.5 -1.25\n  3.    0.002]",
        "array([0.5, -1.25, 3., 0.002], dtype=float32)",
        "{0x1p-1, -0x1.4p0, 3, 0.002}",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const Array array = expect(forms[i], (Source){0}, clean, 4);
        cr_assert(array.layout.rank == 1 && !array.layout.is_complex, "%s", forms[i]);
    }
}

Test(text, every_form_of_a_complex_signal_gives_the_same_vector) {
    static const char *const forms[] = {
        "0.5 -1.25\n3 0.002\n",
        "0.5,-1.25\n3,0.002\n",
        "0,5;-1,25\n3;0,002\n",
        "im,re\n-1.25,0.5\n0.002,3\n",
        "I,Q\n0.5,-1.25\n3,0.002\n",
        "# bin re im\n0 0.5 -1.25\n1 3 0.002\n",
        "time,Real part,Imaginary part\n0,0.5,-1.25\n1,3,0.002\n",
        "0.5-1.25j\n3+2e-3j\n",
        " (0.5-1.25j)\n (3+0.002j)\n",
        "0.5+-1.25i, 3+0.002i",
        "0.5 - 1.25i   3 + 0.002i",
        "0,5-1,25i\n3+0,002i\n",
        "x = [0.5 - 1.25i, 3 + 0.002*i].';",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const Array array = expect(forms[i], (Source){0}, clean, 4);
        cr_assert(array.layout.rank == 1 && array.layout.is_complex, "%s", forms[i]);
    }
}

Test(text, utf16_and_utf32_are_read_with_or_without_a_mark) {
    static const char content[] = "x\r\n0.5\r\n-1.25\r\n3\r\n0.002\r\n";
    for (unsigned form = 0; form < 8; form++) {
        const size_t unit = form & 1 ? 4 : 2, low = form & 2 ? unit - 1 : 0;
        unsigned char bytes[4 * sizeof content] = {0};
        bytes[low] = 0xff;
        bytes[low ? low - 1 : 1] = 0xfe;
        for (size_t i = 0; content[i]; i++) bytes[(i + 1) * unit + low] = (unsigned char)content[i];
        const size_t skipped = form & 4 ? unit : 0;
        write_bytes("wide", bytes + skipped, sizeof content * unit - skipped);
        Array array;
        cr_assert(read_array(&(Source){.path = "wide"}, FFTC_F64, &array), "%s", failure_message());
        assert_values(&array, clean, 4, "wide text");
    }
}

Test(text, what_is_damaged_or_ambiguous_names_its_line_and_the_way_out) {
    static const char *const cases[][3] = {
        {"1,5\n2,25\n", "line 1", "--decimal"},
        {"x;y\n1,234;2,500\n", "line 2", "--decimal"},
        {"0 7\n1 5\n2 9\n", "line 1", "--columns"},
        {"a,1.5\nb,2.5\n", "line 2", "--columns"},
        {"1.5x\n2\n3\n", "line 1", "--skip-lines"},
        {"1.5,oops\n2.5,1\n", "line 1", "--skip-lines"},
        {"1\n2\noops\n3\n", "line 3", "'oops' is not a number"},
        {"x\n#DIV/0!\n3\n", "line 2", "neither"},
        {"re,im\nabout 1,2\n3,4\n", "line 2", "neither"},
        {"1\n#N/A\n3\n", "line 2", "not a number"},
        {"1\n(2)\n3\n", "line 2", "not a number"},
        {"1\n0xffff\n", "line 2", "not a number"},
        {"nan\n2\n", "line 1", "not a finite"},
        {"1\n1e999\n", "line 2", "not a finite"},
        {"1.5 2\n3\n", "line 2", "has 1 value"},
        {"5.5,2,3\n4,,6\n", "line 2", "missing"},
        {"0.5;1\n0,25;2\n", "line 2", "--decimal"},
        {"[1, 2,\n ..., 9]", "line 2", "left out"},
        {"h = [1 2 3] / 6;", "line 1", "follows the array"},
        {"{1, 2,, 3}", "line 1", "missing"},
        {"{1, 2\n", "line 1", "end is missing"},
        {"[[[1]]]", "line 1", "at most 2 deep"},
        {"[1 2; 3]", "line 1", "has 1 numbers"},
        {"# nothing\n", "in.txt", "no numbers"},
        {"PK\3\4", "zip", ".csv"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Array array;
        cr_assert_not(read_text(cases[i][0], (Source){0}, &array), "accepted: %s", cases[i][0]);
        assert_mentions(failure_message(), cases[i][1]);
        assert_mentions(failure_message(), cases[i][2]);
    }
}

Test(text, options_settle_what_is_ambiguous) {
    expect("1,5\n2,25\n", (Source){.decimal = DECIMAL_COMMA}, (double[]){1.5, 2.25}, 2);
    expect("1,5\n2,25\n", (Source){.decimal = DECIMAL_POINT}, (double[]){1, 5, 2, 25}, 4);
    expect("0 7\n1 5\n2 9\n", (Source){.columns = "time,value"}, (double[]){7, 5, 9}, 3);
    expect("0 7\n1 5\n2 9\n", (Source){.columns = "re,im"}, (double[]){0, 7, 1, 5, 2, 9}, 6);
    expect("0 7\n1 5\n2 9\n", (Source){.real_only = true}, (double[]){7, 5, 9}, 3);
    expect("a,1.5\nb,2.5\n", (Source){.columns = "skip,value"}, (double[]){1.5, 2.5}, 2);
    expect("2024\n2\n3\n", (Source){.skip_lines = 1}, (double[]){2, 3}, 2);
}

Test(text, thousands_are_read_where_the_file_shows_which_mark_is_which) {
    const double values[] = {1234.5, 12.5};
    expect("1,234.5\n12.5\n", (Source){0}, values, 2);
    expect("\"1,234.5\"\n12.5\n", (Source){0}, values, 2);
    expect("t;x\n0;1.234,5\n1;12,5\n", (Source){0}, values, 2);
    expect("t;x\n0;1 234,5\n1;12,5\n", (Source){0}, values, 2);
}

Test(text, a_time_column_gives_the_rate) {
    const double values[] = {7, 5, 9};
    cr_assert_eq(expect("time,x\n0,7\n0.001,5\n0.002,9\n", (Source){0}, values, 3).layout.rate,
                 1000);
    cr_assert_eq(expect("t (ms),x\n0,7\n2,5\n4,9\n", (Source){0}, values, 3).layout.rate, 500);
    cr_assert_eq(expect("time,x\nms,V\n0,7\n2,5\n4,9\n", (Source){0}, values, 3).layout.rate, 500);
    cr_assert_eq(expect("n,x\n0,7\n1,5\n2,9\n", (Source){0}, values, 3).layout.rate, 0);
    cr_assert_eq(expect("time,x\n0,7\n1,5\n9,9\n", (Source){0}, values, 3).layout.rate, 0);
}

Test(text, named_columns_are_channels) {
    const Array array = expect("left,right\n0.5,-1.25\n3,0.002\n", (Source){0}, clean, 4);
    cr_assert(array.layout.rank == 2 && array.layout.shape[1] == 2 && !array.layout.is_complex);
}

Test(text, what_is_written_reads_back_bit_for_bit) {
    double values[] = {0.1, -1.0 / 3, 1, 1e-300, 2, 7e22};
    const Array written = {recording_layout(3, 1, true), FFTC_F64, values};
    static const char *const paths[] = {"x.csv", "x.tsv", "x.txt"};
    for (size_t i = 0; i < 2 * COUNT_OF(paths); i++) {
        const Destination destination = {
            .path = paths[i / 2], .axis_name = i % 2 ? "frequency_hz" : NULL, .axis_step = 2.5};
        Array read;
        cr_assert(write_array(&destination, &written));
        cr_assert(read_array(&(Source){.path = paths[i / 2]}, FFTC_F64, &read));
        assert_values(&read, values, 6, read_file(paths[i / 2], NULL));
    }
}

Test(text, coefficients_come_as_a_vector_or_as_sections) {
    const Arguments none = {0};
    Array array;
    save_text("sos.txt", "# b0 b1 b2 a0 a1 a2\n1 2 1 1 -0.5 0.25\n2 2 1 1 0 0\n3 0 0 1 0 0\n");
    cr_assert(read_coefficients("sos.txt", &none, 6, &array), "%s", failure_message());
    cr_assert(array.layout.shape[0] == 3 && array.layout.shape[1] == 6);
    cr_assert_not(read_coefficients("sos.txt", &none, 5, &array));
    save_text("h.txt", "1 4 1\n9 2 1\n");
    cr_assert_not(read_coefficients("h.txt", &none, 1, &array));
    assert_mentions(failure_message(), "one coefficient a line");
    save_text("h.txt", "double h[] = {0.5, -1.25, 3, 0.002};");
    cr_assert(read_coefficients("h.txt", &none, 1, &array));
    assert_values(&array, clean, 4, "h.txt");
}

Test(text, a_file_past_the_size_limit_is_refused) {
    save_text("huge.txt", "1\n");
    cr_assert_eq(truncate("huge.txt", 1 << 28), 0);
    Array array;
    cr_assert_not(read_array(&(Source){.path = "huge.txt"}, FFTC_F64, &array));
    assert_mentions(failure_message(), "256 MiB");
}
