#include "files/array.h"

#include <string.h>

#include "base/support.h"

Layout recording_layout(size_t frames, size_t channels, bool is_complex) {
    return (Layout){.rank = channels == 1 ? 1 : 2,
                    .shape = {frames, channels},
                    .is_complex = is_complex,
                    .is_recording = true};
}

size_t channel_count(const Layout *layout) {
    size_t count = 1;
    for (size_t axis = 1; axis < layout->rank; axis++) count *= layout->shape[axis];
    return count;
}

size_t frame_scalars(const Layout *layout) {
    return channel_count(layout) * (layout->is_complex ? 2 : 1);
}

size_t total_scalars(const Layout *layout) { return layout->shape[0] * frame_scalars(layout); }

bool allocate_array(Array *array, const Layout *layout, fftc_type type) {
    size_t scalars = layout->is_complex ? 2 : 1;
    for (size_t axis = 0; axis < layout->rank; axis++)
        if (__builtin_mul_overflow(scalars, layout->shape[axis], &scalars))
            return fail("the array is too large to hold in memory");
    *array = (Array){*layout, type, allocate(scalars, scalar_bytes(type))};
    return array->data != NULL;
}

/* Copies the elements that both arrays have, from `axis` inwards. */
static void copy_overlap(const Array *from, size_t from_index, Array *to, size_t to_index,
                         size_t axis) {
    if (axis == from->layout.rank) {
        const size_t from_bytes = scalar_bytes(from->type) << from->layout.is_complex;
        const size_t to_bytes = scalar_bytes(to->type) << to->layout.is_complex;
        memcpy((char *)to->data + to_index * to_bytes,
               (const char *)from->data + from_index * from_bytes,
               from_bytes < to_bytes ? from_bytes : to_bytes);
        return;
    }
    const size_t from_length = from->layout.shape[axis], to_length = to->layout.shape[axis];
    for (size_t i = 0; i < from_length && i < to_length; i++)
        copy_overlap(from, from_index * from_length + i, to, to_index * to_length + i, axis + 1);
}

bool resize_array(Array *array, const Layout *layout) {
    if (layout->is_complex == array->layout.is_complex &&
        memcmp(layout->shape, array->layout.shape, layout->rank * sizeof(size_t)) == 0)
        return true;
    Array resized;
    if (!allocate_array(&resized, layout, array->type)) return false;
    copy_overlap(array, 0, &resized, 0, 0);
    release(array->data);
    *array = resized;
    return true;
}
