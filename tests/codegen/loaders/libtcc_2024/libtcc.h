/* The interface that libtcc has had since February 2024, as far as it differs, over an older one:
 * tcc_relocate takes one argument, and leaves the code on writable pages that go with the state. */
#pragma GCC system_header
#include_next <libtcc.h>

int relocate_as_in_2024(TCCState *state);
void delete_as_in_2024(TCCState *state);

#ifndef KEEP_OLD_INTERFACE
#undef TCC_RELOCATE_AUTO
#define tcc_relocate(state) relocate_as_in_2024(state)
#define tcc_delete(state) delete_as_in_2024(state)
#endif
