/* A view is an array as a codelet sees it: memory, under any stack of load and store operators.
 * Rules read and write only views, so an operator fuses into whichever pass touches the data. */
#ifndef FFTC_CODEGEN_LOWER_VIEW_H
#define FFTC_CODEGEN_LOWER_VIEW_H

#include "codegen/ir/value.h"
#include "codegen/lower/lanes.h"

typedef struct {
    Index at;
    const Index *guard; /* as in Transfer */
    Complex value;      /* a real view loads zero imaginary parts, and stores only real ones */
} Element;

/* An operator is a struct that begins with a View. */
typedef struct View View;
struct View {
    /* Changes only the elements' values. */
    void (*move)(Lowering *low, const View *view, Direction direction, Element *elements,
                 int count);
    const View *parent;
    int region;
    bool keeps_indices; /* it changes only values on their way to and from its parent */
    /* The bare scratch under the view, at the same indices, which a rule may overwrite; or null. */
    const View *storage;
};

static inline void view_move(Lowering *low, const View *view, Direction direction,
                             Element *elements, int count) {
    view->move(low, view, direction, elements, count);
}

static inline bool views_overlap(const View *a, const View *b) {
    return a->region == b->region && a->region != REGION_READ_ONLY;
}

/* Zeroed memory for an operator, which lasts until the rule's load or store returns. */
void *transient_array(Lowering *low, int count, size_t size);

/* A copy that lasts as long. */
Element *copy_of_elements(Lowering *low, const Element *elements, int count);

/* Elements first, first + 1, ... within the open pass. A null `first` is zero. */
Complex *load_elements(Lowering *low, const View *view, const Index *first, int count);
void store_elements(Lowering *low, const View *view, const Index *first, int count,
                    const Complex *values);

/* Runs `values` through a stack of operators over passthrough(). */
void apply_operators(Lowering *low, const View *operators, int count, Complex *values);

static inline Complex load_element(Lowering *low, const View *view, Index at) {
    return *load_elements(low, view, &at, 1);
}
static inline void store_element(Lowering *low, const View *view, Index at, Complex value) {
    store_elements(low, view, &at, 1, &value);
}

/* A pass of its own that copies elements [0, count). */
void copy_elements(Lowering *low, const View *from, const View *to, int64_t count,
                   const char *label);

/* Element i is the scalar at offset + i * stride, and its imaginary part `imag_offset` further on
 * in `imag_buffer`. */
typedef struct {
    Buffer buffer, imag_buffer;
    int region;
    Index offset;
    int64_t stride, imag_offset;
    bool real;
    Padding padding;
} Array;

const View *array_view(Lowering *low, Array array);

/* The view's array if it has no operator, or null. */
const Array *plain_array(const View *view);

/* The array under operators that change only values, if it is packed complex numbers; or null. */
const Array *packed_array(const View *view);

/* Scratch for `count` elements: whole vectors while the lanes are in use, and otherwise
 * interleaved numbers. */
const View *scratch_view(Lowering *low, int64_t count, bool real);

#endif
