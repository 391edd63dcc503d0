/* Any shuffle of two vectors, as NEON's instructions. All of them move whole 32-bit words. */
#ifndef FFTC_CODEGEN_TARGETS_ARM64_SHUFFLES_H
#define FFTC_CODEGEN_TARGETS_ARM64_SHUFFLES_H

#include "codegen/targets/arm64/encode.h"

enum { WORDS = 4, SOURCES = 2, MOST_SHUFFLE_STEPS = WORDS };

/* For each word of the result: one of the first source's, WORDS plus one of the second's, or
 * ANY_LANE. */
typedef struct {
    int8_t from[WORDS];
} Words;

/* In each step `n` and `m` number a value: the sources, then the result of each step before it. An
 * insertion changes its `m`. */
typedef struct {
    Words words;
    Instruction steps[MOST_SHUFFLE_STEPS];
    int count;
    int result; /* the value that has the words */
} ShuffleSteps;

ShuffleSteps shuffle_steps(Words wanted);

#endif
