/* How compiled code is called. */
#ifndef FFTC_RUNTIME_KERNEL_H
#define FFTC_RUNTIME_KERNEL_H

#include <stddef.h>
#include <stdint.h>

/* What only some routines need. Emitted code reads it as an array of 64-bit words. */
typedef struct {
    _Alignas(8) const void *in_imag;
    _Alignas(8) void *out_imag;
    _Alignas(8) void *local; /* the running thread's own work area */
    _Alignas(8) void *state;
    _Alignas(8) const void *parameters;
    _Alignas(8) int64_t first; /* the iterations of a routine whose loop the caller drives */
    int64_t last;
    int64_t routine; /* which one this is, for code that several share */
} RoutineExtras;

typedef void RoutineCode(const void *in, void *out, void *work, const void *tables,
                         const RoutineExtras *extras);

typedef struct {
    RoutineCode *code;
    int64_t iterations; /* independent ones, to share among threads; 0 if it has no such loop */
} LoadedRoutine;

typedef struct Streaming Streaming;

/* A compiled program. A block kernel runs its routines in order. */
typedef struct {
    LoadedRoutine *routines;
    int routine_count;
    void *tables;
    Streaming *streaming;           /* null for a block kernel */
    size_t work_bytes, local_bytes; /* shared by all threads, and for each */
    size_t code_bytes;
    void *mapping; /* where the code lies, if that is known */
    size_t mapping_bytes;
    void *owner; /* a library that holds the code; null when the mapping is the kernel's own */
    void (*unload)(void *owner);
} Kernel;

/* Frees what the kernel holds, even if it was loaded only in part, and zeroes it. */
void kernel_release(Kernel *kernel);

#endif
