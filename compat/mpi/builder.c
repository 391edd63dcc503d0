#include "builder.h"

enum {
    /* A round is packed, sent and transformed while it is still in a core's cache. */
    ROUND_BYTES = 512 << 10,
    /* Among many ranks a round grows, so that latency stays a small part of each message. */
    LEAST_MESSAGE_BYTES = 64 << 10,
    CACHE_LINE_VALUES = 64 / sizeof(real),
};

ptrdiff_t round_values(const plan_builder *builder) {
    const ptrdiff_t bytes = greater((ptrdiff_t)ROUND_BYTES * builder->threads,
                                    (ptrdiff_t)LEAST_MESSAGE_BYTES * builder->ranks);
    return bytes / (ptrdiff_t)sizeof(real);
}

ptrdiff_t reserve_work(plan_builder *builder, ptrdiff_t *used, ptrdiff_t values) {
    const ptrdiff_t start = *used;
    *used += divide_up(values, CACHE_LINE_VALUES) * CACHE_LINE_VALUES;
    builder->work_values = greater(builder->work_values, *used);
    return start;
}

void set_message(message_list list, int peer, ptrdiff_t offset, ptrdiff_t count) {
    list.offsets[peer] = (int)offset;
    list.counts[peer] = (int)count;
}

void exchange(const execution *run, const real *sent, real *received) {
    MPI_Datatype type = sizeof(real) == sizeof(float) ? MPI_FLOAT : MPI_DOUBLE;
    run->sent.counts[run->rank] = run->received.counts[run->rank] = 0;
    MPI_Alltoallv(sent, run->sent.counts, run->sent.offsets, type, received, run->received.counts,
                  run->received.offsets, type, run->communicator);
}
