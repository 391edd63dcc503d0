/* A transform on the prebuilt route: calls of codelets and loops around them, then its tables, in
 * one block that holds no pointer into itself. */
#ifndef FFTC_KERNELS_TRANSFORM_PREBUILT_PROGRAM_H
#define FFTC_KERNELS_TRANSFORM_PREBUILT_PROGRAM_H

#include "kernels/transform/prebuilt/codelets.h"
#include "runtime/kernel.h"

/* Each slot holds an address while the program runs. Loops fill the slots after these. */
enum {
    SLOT_TABLES,
    SLOT_IN,
    SLOT_OUT,
    SLOT_IN_IMAG,
    SLOT_OUT_IMAG,
    SLOT_WORK,
    SLOT_LOCAL,
    FIRST_LOOP_SLOT
};

/* A loop moves up to the four arrays of the caller and two of scratch. There is one for each axis,
 * and a few within a transform. */
enum { MOST_MOVED = 6, MOST_SLOTS = FIRST_LOOP_SLOT + MOST_MOVED * (FFTC_MAX_RANK + 8) };

typedef struct {
    int slot;
    int64_t offset; /* in scalars while it is built, and then in bytes */
} Place;

typedef struct {
    CodeletCode *code; /* null for a loop */
    union {
        struct {
            Place in, out, table, second_table;
            Loops loops;
        } call;
        struct {
            int64_t count;
            int body;              /* how many of the next steps it repeats */
            int first_slot, moved; /* the slots that it fills */
            Place starts[MOST_MOVED];
            int64_t strides[MOST_MOVED];
        } loop;
    };
    int routine; /* of an outermost step */
    bool shared; /* a loop whose iterations the caller gives */
} Step;

typedef struct {
    int step_count;
    Step steps[];
} Steps;

/* The routine of any such program; and a quicker one, for a single call on the caller's arrays. */
RoutineCode run_calls, run_only_call;

#endif
