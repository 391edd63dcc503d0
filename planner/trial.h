/* A streaming candidate, set up to be timed on blocks of silence. */
#ifndef FFTC_PLANNER_TRIAL_H
#define FFTC_PLANNER_TRIAL_H

#include "codegen/base/arena.h"
#include "runtime/stream/stream.h"

typedef struct Trial Trial;

/* Takes a copy of the kernel's handles, so the kernel may move but must stay loaded. */
Trial *trial_new(Arena *arena, const Kernel *kernel);

/* The seconds that one block takes, over at least `calls` of them. */
double trial_seconds(Trial *trial, long calls);

/* Null is allowed. */
void trial_free(Trial *trial);

#endif
