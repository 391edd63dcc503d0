/* The options that say what to read and write. */
#include "files/encoding.h"
#include "files/files.h"

const Option file_options[] = {
    {"i,input", OPTION_FILE, "FILE", "What to read. Default: -, standard input."},
    {"o,output", OPTION_FILE, "FILE",
     "What to write: .npy, .csv, .tsv, .txt, audio such as .wav, or raw such as .cf32. Default: -, "
     "text on standard output."},
    {"format", OPTION_CHOICE, "npy|text|audio|" RAW_FORMATS,
     "The input's format, where its name and content do not tell. Raw samples are little-endian; c "
     "marks I/Q pairs."},
    {"output-format", OPTION_CHOICE, "npy|text|csv|tsv|wav|flac|" RAW_FORMATS,
     "The output's format, where its name does not tell."},
    {"rate", OPTION_POSITIVE, "HZ", "The input's sampling rate. Default: what the file says."},
    {"input-channels", OPTION_COUNT, "N", "Interleaved channels in a raw input. Default: 1."},
    {"columns", OPTION_TEXT, "ROLE,...",
     "What each column of text is: value, re, im, time or skip. For example: time,re,im."},
    {"decimal", OPTION_CHOICE, "auto|point|comma", "The decimal mark of text."},
    {"skip-lines", OPTION_WHOLE, "N", "Ignore the first N lines of text."},
    {0},
};

Source requested_source(const Arguments *arguments) {
    return (Source){
        .path = option_text(arguments, "input", "-"),
        .format = option_text(arguments, "format", NULL),
        .rate = option_number(arguments, "rate", 0),
        .channels = option_count(arguments, "input-channels", 0),
        .columns = option_text(arguments, "columns", NULL),
        .decimal = (DecimalMark)option_choice(arguments, "decimal", DECIMAL_DETECT),
        .skip_lines = option_count(arguments, "skip-lines", 0),
    };
}

Destination requested_destination(const Arguments *arguments) {
    return (Destination){
        .path = option_text(arguments, "output", "-"),
        .format = option_text(arguments, "output-format", NULL),
    };
}
