/* A candidate lives for a millisecond, and libtcc would take as long again to load it. Encoded
 * code needs no relocation, so a draft of it is copied straight into a mapping. */
#include <string.h>
#include <sys/mman.h>

#include "codegen/loaders/jit.h"
#include "codegen/targets/machine.h"

void load_encoded_draft(Arena *arena, const Program *program, Kernel *kernel) {
    const MachineCode code = encode_program(arena, program);
    const size_t bytes = code.bytes.length;
    char *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (pages == MAP_FAILED) fail(arena, FFTC_ERROR_MEMORY, "out of memory for compiled code");
    kernel->mapping = memcpy(pages, code.bytes.data, bytes);
    kernel->mapping_bytes = kernel->code_bytes = bytes;
    if (mprotect(pages, bytes, PROT_READ | PROT_EXEC))
        fail(arena, FFTC_ERROR_UNSUPPORTED,
             "the system refuses executable memory; use the compiler route");
    for (int i = 0; i < program->routine_count; i++) {
        const char *entry = pages + code.entries[i];
        memcpy(&kernel->routines[i].code, &entry, sizeof entry);
    }
}
