/* Opens an output, picks its format, and hands it the caller's frames. */

#include "base/support.h"
#include "files/formats.h"

bool write_encoded(Writer *writer, const double *values, size_t frames) {
    unsigned char block[1 << 15];
    const size_t size = writer->encoding.bytes;
    for (size_t left = frames * frame_scalars(&writer->layout); left > 0;) {
        const size_t count = left < sizeof block / size ? left : sizeof block / size;
        writer->clipped += encode_numbers(&writer->encoding, values, block, count);
        fwrite(block, size, count, writer->output->stream);
        values += count;
        left -= count;
    }
    return true;
}

static bool start_writer(Writer *writer) {
    const Destination *destination = &writer->destination;
    const char *format =
        destination->format ? destination->format : path_extension(destination->path);
    bool is_complex = false;
    if (find_raw_format(format, &writer->encoding, &is_complex)) {
        writer->write = write_encoded;
        return is_complex == writer->layout.is_complex ||
               fail_usage("the result is %s, which %s does not hold; use %s",
                          is_complex ? "real" : "complex", format, is_complex ? "f32" : "cf32");
    }
    if (is_one_of(format, "npy")) return start_npy_writer(writer);
    if (is_one_of(format, "csv")) return start_text_writer(writer, ',');
    if (is_one_of(format, "tsv")) return start_text_writer(writer, '\t');
    if (!*format || is_one_of(format, "text txt dat out")) return start_text_writer(writer, ' ');
    if (audio_container(format)) return start_audio_writer(writer, audio_container(format));
    return fail_usage("the name %s does not tell a format; end it in .npy, .csv, .txt or .wav, or "
                      "add --output-format",
                      destination->path);
}

Writer *open_writer(const Destination *destination, const Layout *layout, fftc_type type) {
    Writer *writer = allocate(1, sizeof *writer);
    if (!writer) return NULL;
    *writer = (Writer){.destination = *destination,
                       .output = open_output(destination->path),
                       .layout = *layout,
                       .type = type};
    return writer->output && start_writer(writer) ? writer : NULL;
}

bool write_frames(Writer *writer, const void *data, size_t frames) {
    const size_t scalars = frame_scalars(&writer->layout), step = block_frames(&writer->layout);
    double *block = reallocate(NULL, step * scalars, sizeof(double));
    if (!block) return false;
    for (size_t done = 0; done < frames; done += step) {
        const size_t count = frames - done < step ? frames - done : step;
        for (size_t i = 0; i < count * scalars; i++)
            block[i] = get_scalar(writer->type, data, done * scalars + i);
        if (!writer->write(writer, block, count) || !check_output(writer->output)) return false;
        writer->frames_written += count;
    }
    release(block);
    /* The next program in a pipeline should not wait for a buffer to fill. */
    if (!writer->output->temporary) fflush(writer->output->stream);
    return check_output(writer->output);
}

bool finish_writer(Writer *writer) {
    if ((writer->finish && !writer->finish(writer)) || !commit_output(writer->output)) return false;
    if (writer->clipped)
        note("%zu sample%s clipped in %s; lower the level, or write floating-point samples",
             writer->clipped, writer->clipped == 1 ? " was" : "s were", writer->output->name);
    return true;
}

bool write_array(const Destination *destination, const Array *array) {
    Writer *writer = open_writer(destination, &array->layout, array->type);
    return writer && write_frames(writer, array->data, array->layout.shape[0]) &&
           finish_writer(writer);
}
