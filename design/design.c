/* The designed filter as an object, and the checks that most methods need. */
#include "design/design.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    fftc_design facts;
    char warning[256];
    double coefficients[];
} design_block;

static design_block *new_block(size_t count) {
    design_block *block = calloc(1, sizeof *block + count * sizeof(double));
    if (block)
        block->facts =
            (fftc_design){.delay = NAN, .ripple_db = NAN, .attenuation_db = NAN, .deviation = NAN};
    else
        design_out_of_memory();
    return block;
}

fftc_design *new_fir(size_t length) {
    design_block *block = new_block(length);
    if (!block) return NULL;
    block->facts.length = length;
    block->facts.taps = block->coefficients;
    block->facts.order = length - 1;
    block->facts.delay = (double)(length - 1) / 2;
    return &block->facts;
}

fftc_design *new_iir(size_t section_count) {
    design_block *block = new_block(SECTION_SIZE * section_count);
    if (!block) return NULL;
    block->facts.section_count = section_count;
    block->facts.sections = block->coefficients;
    return &block->facts;
}

double *coefficients_of(fftc_design *design) { return ((design_block *)design)->coefficients; }

void set_warning(fftc_design *design, const char *format, ...) {
    design_block *block = (design_block *)design;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(block->warning, sizeof block->warning, format, arguments);
    va_end(arguments);
    design->warning = block->warning;
}

void fftc_design_free(fftc_design *design) { free(design); }

fftc_status deliver(fftc_design **design, fftc_design *made, fftc_status status) {
    if (status != FFTC_OK) fftc_design_free(made);
    *design = status == FFTC_OK ? made : NULL;
    return status;
}

fftc_status begin_design(fftc_design **design, const void *input) {
    if (design) *design = NULL;
    if (design && input) return FFTC_OK;
    report(FFTC_ERROR_ARGUMENT, "a filter design got a null pointer");
    return FFTC_ERROR_ARGUMENT;
}

fftc_status check_design_rate(double rate) {
    if (isfinite(rate) && rate >= 0) return FFTC_OK;
    return report(FFTC_ERROR_ARGUMENT, "the rate must be positive and finite; got %g", rate);
}

fftc_status check_design_length(size_t length, size_t limit) {
    if (length == 0) return report(FFTC_ERROR_ARGUMENT, "a filter needs a length of at least 1");
    if (length <= limit) return FFTC_OK;
    return report(FFTC_ERROR_LIMIT, "a length of %zu is past this method's limit of %zu", length,
                  limit);
}

fftc_status check_coefficients(const double *values, size_t count, const char *what) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return report(FFTC_ERROR_ARGUMENT, "%s must be finite; number %zu is %g", what, i + 1,
                          values[i]);
    return FFTC_OK;
}

fftc_status check_edges(const double *edges, size_t count, double rate, const char *order) {
    RETURN_IF_FAILED(check_design_rate(rate));
    RETURN_IF_FAILED(check_coefficients(edges, count, "band edges"));
    const double nyquist = rate_or_one(rate) / 2;
    for (size_t i = 0; i < count; i++) {
        if (edges[i] <= 0 || edges[i] >= nyquist)
            return report(FFTC_ERROR_ARGUMENT,
                          "the edge %.10g must lie above 0 and below the Nyquist frequency, %.10g "
                          "(half the rate)",
                          edges[i], nyquist);
        if (i > 0 && edges[i] <= edges[i - 1])
            return report(FFTC_ERROR_ARGUMENT,
                          "the edges must be in the order %s, but %.10g is not below %.10g", order,
                          edges[i - 1], edges[i]);
    }
    return FFTC_OK;
}

fftc_status check_cutoffs(fftc_shape shape, const double cutoff[2], double rate) {
    if ((unsigned)shape > FFTC_BANDSTOP)
        return report(FFTC_ERROR_ARGUMENT, "%d is no fftc_shape", (int)shape);
    return check_edges(cutoff, edge_count(shape), rate, "low < high");
}

fftc_status fftc_design_from_taps(fftc_design **design, const double *taps, size_t length) {
    RETURN_IF_FAILED(begin_design(design, taps));
    RETURN_IF_FAILED(check_design_length(length, FFTC_MAX_DESIGN_TAPS));
    RETURN_IF_FAILED(check_coefficients(taps, length, "taps"));
    fftc_design *made = new_fir(length);
    if (!made) return FFTC_ERROR_MEMORY;
    memcpy(coefficients_of(made), taps, length * sizeof *taps);
    bool symmetric = true, antisymmetric = true;
    for (size_t n = 0; n < length; n++) {
        symmetric &= taps[n] == taps[length - 1 - n];
        antisymmetric &= taps[n] == -taps[length - 1 - n];
    }
    if (!symmetric && !antisymmetric) made->delay = NAN;
    return deliver(design, made, FFTC_OK);
}

fftc_status fftc_design_from_sections(fftc_design **design, const double *sections,
                                      size_t section_count) {
    RETURN_IF_FAILED(begin_design(design, sections));
    RETURN_IF_FAILED(check_design_length(section_count, FFTC_MAX_DESIGN_POLES / 2));
    RETURN_IF_FAILED(check_coefficients(sections, SECTION_SIZE * section_count, "coefficients"));
    fftc_design *made = new_iir(section_count);
    if (!made) return FFTC_ERROR_MEMORY;
    for (size_t s = 0; s < section_count; s++) {
        const double *section = sections + SECTION_SIZE * s;
        if (section[3] == 0)
            return deliver(design, made,
                           report(FFTC_ERROR_ARGUMENT, "a0 of section %zu is zero", s + 1));
        for (size_t i = 0; i < SECTION_SIZE; i++)
            coefficients_of(made)[SECTION_SIZE * s + i] = section[i] / section[3];
        if (section[2] != 0 || section[5] != 0)
            made->order += 2;
        else if (section[1] != 0 || section[4] != 0)
            made->order += 1;
    }
    return deliver(design, made, FFTC_OK);
}
