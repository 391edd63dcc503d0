/* Numbers in memory, as files and kernels exchange them. */
#ifndef CLI_FILES_ARRAY_H
#define CLI_FILES_ARRAY_H

#include <fftc.h>

enum { MAX_ARRAY_RANK = 32 };
#define UNKNOWN_LENGTH SIZE_MAX

/* Row-major, complex numbers interleaved. A frame is one step along axis 0: for a recording, one
 * sample of each channel. */
typedef struct {
    size_t rank;                  /* at least 1 */
    size_t shape[MAX_ARRAY_RANK]; /* a stream's shape[0] may be UNKNOWN_LENGTH */
    bool is_complex;
    bool is_recording; /* axis 0 is time and axis 1, if there is one, the channels */
    double rate;       /* frames a second, or 0 if unknown */
    int audio_format;  /* libsndfile's code for the audio this came from, or 0 */
} Layout;

typedef struct {
    Layout layout;
    fftc_type type;
    void *data;
} Array;

Layout recording_layout(size_t frames, size_t channels, bool is_complex);

/* Elements in a frame: the product of every length but the first. */
size_t channel_count(const Layout *layout);

/* Reals in a frame, and in the whole array. */
size_t frame_scalars(const Layout *layout);
size_t total_scalars(const Layout *layout);

bool allocate_array(Array *array, const Layout *layout, fftc_type type);

/* Crops or pads with zeros at the end of each axis, and makes the elements complex if `layout` is.
 * The rank stays. */
bool resize_array(Array *array, const Layout *layout);

/* Without a rate, frequencies are in cycles a sample. */
static inline double rate_or_one(double rate) { return rate > 0 ? rate : 1; }

static inline size_t scalar_bytes(fftc_type type) {
    return type == FFTC_F32 ? sizeof(float) : sizeof(double);
}

static inline double get_scalar(fftc_type type, const void *data, size_t index) {
    return type == FFTC_F32 ? ((const float *)data)[index] : ((const double *)data)[index];
}

static inline void set_scalar(fftc_type type, void *data, size_t index, double value) {
    if (type == FFTC_F32)
        ((float *)data)[index] = (float)value;
    else
        ((double *)data)[index] = value;
}

#endif
