/* Audio files, through libsndfile. */
#include <limits.h>
#include <math.h>
#include <sndfile.h>
#include <string.h>

#include "base/support.h"
#include "files/formats.h"

/* `fallback` is the sample format for a result whose own the container cannot hold. */
static const struct {
    const char *extensions;
    int container, fallback;
} containers[] = {
    {"wav wave", SF_FORMAT_WAV, SF_FORMAT_FLOAT},
    {"flac", SF_FORMAT_FLAC, SF_FORMAT_PCM_24},
    {"aiff aif aifc", SF_FORMAT_AIFF, SF_FORMAT_FLOAT},
    {"au snd", SF_FORMAT_AU, SF_FORMAT_FLOAT},
    {"caf", SF_FORMAT_CAF, SF_FORMAT_FLOAT},
    {"w64", SF_FORMAT_W64, SF_FORMAT_FLOAT},
    {"rf64", SF_FORMAT_RF64, SF_FORMAT_FLOAT},
    {"ogg oga", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    {"opus", SF_FORMAT_OGG | SF_FORMAT_OPUS, SF_FORMAT_OPUS},
    {"mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III, SF_FORMAT_MPEG_LAYER_III},
};

typedef struct {
    SNDFILE *file;
    int bits;          /* of the integer samples being written, or 0 */
    bool is_unlimited; /* floating-point samples are being written, so nothing clips */
} Audio;

int audio_container(const char *extension) {
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (is_one_of(extension, containers[i].extensions)) return containers[i].container;
    return 0;
}

static void close_audio(void *resource) {
    const Audio *audio = resource;
    if (audio->file) sf_close(audio->file);
}

static Audio *new_audio(void) {
    Audio *audio = allocate(1, sizeof *audio);
    return audio && defer(close_audio, audio) ? audio : NULL;
}

/* libsndfile works on the command's own streams through these, so that every failed write shows
 * in ferror, even one made while a file is closed. */
static sf_count_t stream_tell(void *stream) { return ftello(stream); }

static sf_count_t stream_seek(sf_count_t offset, int whence, void *stream) {
    return fseeko(stream, offset, whence) == 0 ? ftello(stream) : -1;
}

static sf_count_t stream_length(void *stream) {
    const sf_count_t position = stream_tell(stream), length = stream_seek(0, SEEK_END, stream);
    return stream_seek(position, SEEK_SET, stream) < 0 ? -1 : length;
}

static sf_count_t stream_read(void *bytes, sf_count_t count, void *stream) {
    return (sf_count_t)fread(bytes, 1, (size_t)count, stream);
}

static sf_count_t stream_write(const void *bytes, sf_count_t count, void *stream) {
    return (sf_count_t)fwrite(bytes, 1, (size_t)count, stream);
}

static SF_VIRTUAL_IO stream_calls = {stream_length, stream_seek, stream_read, stream_write,
                                     stream_tell};

bool holds_audio(FILE *stream) {
    SF_INFO info = {0};
    SNDFILE *file = sf_open_virtual(&stream_calls, SFM_READ, &info, stream);
    if (file) sf_close(file);
    return fseeko(stream, 0, SEEK_SET) == 0 && file;
}

static bool read_audio(Reader *reader, double *values, size_t wanted, size_t *frames) {
    const Audio *audio = reader->state;
    *frames = (size_t)sf_readf_double(audio->file, values, (sf_count_t)wanted);
    if (sf_error(audio->file) != SF_ERR_NO_ERROR)
        return fail("cannot read %s: %s", reader->name, sf_strerror(audio->file));
    if (*frames < wanted && reader->layout.shape[0] != UNKNOWN_LENGTH)
        return fail("%s is cut short: it ends after %zu of its %zu frames", reader->name,
                    reader->frames_read + *frames, reader->layout.shape[0]);
    return true;
}

/* libsndfile reads what there is of a truncated WAV or AIFF, and says so only in its log. */
static bool is_truncated(SNDFILE *file) {
    char log[4096] = "";
    sf_command(file, SFC_GET_LOG_INFO, log, sizeof log);
    for (char *rest = log, *line = NULL; (line = strsep(&rest, "\n"));)
        if ((strstr(line, "data :") || strstr(line, "SSND :")) && strstr(line, "should be"))
            return true;
    return false;
}

bool start_audio_reader(Reader *reader) {
    Audio *audio = new_audio();
    if (!audio) return false;
    SF_INFO info = {0};
    const bool is_pipe = ftello(reader->stream) < 0;
    audio->file = is_pipe ? sf_open_fd(fileno(reader->stream), SFM_READ, &info, SF_FALSE)
                          : sf_open_virtual(&stream_calls, SFM_READ, &info, reader->stream);
    if (!audio->file) return fail("cannot read %s as audio: %s", reader->name, sf_strerror(NULL));
    if (!is_pipe && is_truncated(audio->file))
        note("%s is shorter than its header says; reading the %lld frames it has", reader->name,
             (long long)info.frames);
    /* A piped header is written before the length is known, and MPEG's length is a guess. */
    const bool length_known = !is_pipe && info.frames != SF_COUNT_MAX &&
                              (info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG;
    reader->layout = recording_layout(length_known ? (size_t)info.frames : UNKNOWN_LENGTH,
                                      (size_t)info.channels, false);
    reader->layout.rate = info.samplerate;
    reader->layout.audio_format = info.format;
    reader->state = audio;
    reader->read = read_audio;
    return true;
}

/* Rounds here and passes integers, as libsndfile scales by 2^15 on the way in and by 2^15 - 1 on
 * the way out, which would change samples that a kernel leaves alone. */
static bool write_audio(Writer *writer, const double *values, size_t frames) {
    const Audio *audio = writer->state;
    const size_t count = frames * frame_scalars(&writer->layout);
    void *samples = allocate(count, audio->bits ? sizeof(int) : sizeof(double));
    if (!samples) return false;
    const double full_scale = ldexp(0.5, audio->bits);
    for (size_t i = 0; i < count; i++) {
        double level = values[i];
        if (audio->bits) {
            level = rint(level * full_scale);
            writer->clipped += clip(&level, -full_scale, full_scale - 1);
            ((int *)samples)[i] = (int)(level / full_scale * 0x1p31);
        } else {
            if (!audio->is_unlimited) writer->clipped += clip(&level, -1, 1);
            ((double *)samples)[i] = level;
        }
    }
    const sf_count_t written = audio->bits
                                   ? sf_writef_int(audio->file, samples, (sf_count_t)frames)
                                   : sf_writef_double(audio->file, samples, (sf_count_t)frames);
    release(samples);
    if (!check_output(writer->output)) return false;
    return written == (sf_count_t)frames ||
           fail("cannot write %s: %s", writer->output->name, sf_strerror(audio->file));
}

static bool finish_audio(Writer *writer) {
    Audio *audio = writer->state;
    SF_INFO info = {0};
    sf_command(audio->file, SFC_GET_CURRENT_SF_INFO, &info, sizeof info);
    const int container = info.format & SF_FORMAT_TYPEMASK;
    const bool has_short_sizes =
        container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX || container == SF_FORMAT_AIFF;
    if (has_short_sizes && stream_tell(writer->output->stream) > (sf_count_t)UINT32_MAX)
        return fail("%s would pass the 4 GiB that its format holds; write .rf64, .w64 or .flac",
                    writer->output->name);
    const int error = sf_close(audio->file);
    audio->file = NULL;
    return error == 0 || fail("cannot write %s: %s", writer->output->name, sf_error_number(error));
}

static int integer_bits(int sample_format) {
    switch (sample_format) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8: return 8;
    case SF_FORMAT_PCM_16: return 16;
    case SF_FORMAT_PCM_24: return 24;
    case SF_FORMAT_PCM_32: return 32;
    default: return 0;
    }
}

/* Keeps the sample format that the input had, where the container holds it. */
static void choose_format(SF_INFO *info, int container, int original) {
    if (container == SF_FORMAT_WAV && (original & SF_FORMAT_TYPEMASK) == SF_FORMAT_WAVEX)
        info->format = SF_FORMAT_WAVEX;
    else
        info->format = container;
    if (container & SF_FORMAT_SUBMASK) return;
    /* WAV passes the check with MPEG samples, but can only be read with them. */
    const bool is_mpeg = (original & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG;
    info->format |= original & SF_FORMAT_SUBMASK;
    if (original && !is_mpeg && sf_format_check(info)) return;
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (containers[i].container == container) info->format = container | containers[i].fallback;
}

bool start_audio_writer(Writer *writer, int container) {
    const Layout *layout = &writer->layout;
    const char *name = writer->output->name;
    if (layout->is_complex)
        return fail_usage("audio cannot hold a complex result; write .npy, .csv or .cf32");
    if (layout->rate <= 0) return fail_usage("%s needs a sampling rate; add --rate HZ", name);
    if (layout->rate < 1 || layout->rate > INT_MAX || channel_count(layout) > INT_MAX)
        return fail("audio cannot hold %zu channels at %g Hz", channel_count(layout), layout->rate);
    if (ftello(writer->output->stream) < 0)
        return fail_usage("audio starts with its length, so it cannot go to a pipe; name a file, "
                          "or use a raw --output-format");
    SF_INFO info = {.samplerate = (int)rint(layout->rate), .channels = (int)channel_count(layout)};
    if (fabs(info.samplerate - layout->rate) > 1e-9 * layout->rate)
        note("%s is marked %d Hz, as audio cannot say %g", name, info.samplerate, layout->rate);
    choose_format(&info, container, layout->audio_format);
    Audio *audio = new_audio();
    if (!audio) return false;
    audio->file = sf_open_virtual(&stream_calls, SFM_WRITE, &info, writer->output->stream);
    if (!check_output(writer->output)) return false;
    if (!audio->file)
        return fail("cannot write %s with %zu channels at %g Hz: %s", name, channel_count(layout),
                    layout->rate, sf_strerror(NULL));
    const int sample_format = info.format & SF_FORMAT_SUBMASK;
    audio->bits = integer_bits(sample_format);
    audio->is_unlimited = sample_format == SF_FORMAT_FLOAT || sample_format == SF_FORMAT_DOUBLE;
    writer->state = audio;
    writer->write = write_audio;
    writer->finish = finish_audio;
    return true;
}
