/* Which instruction set and route a plan takes on this host. */
#include "codegen/loaders/jit.h"
#include "codegen/targets/dialect.h"
#include "codegen/targets/list.h"
#include "runtime/os/os.h"

const char *fftc_route_name(fftc_route route) {
    static const char *const NAMES[] = {"auto",     "encoded", "portable",
                                        "compiler", "none",    "prebuilt"};
    return (unsigned)route < COUNT_OF(NAMES) ? NAMES[route] : "unknown";
}

/* Why the encoded or the portable route cannot work here, or null if it can. */
static const char *obstacle_to(fftc_route route) {
    if (route == FFTC_ROUTE_PORTABLE && LIBTCC_KIND == LIBTCC_ABSENT)
        return "fftc was built without libtcc";
    /* A plain libtcc may exit if its own mprotect is refused, so try the same one first. */
    return refuses_code(LIBTCC_KIND == LIBTCC_PLAIN) ? "the system refuses executable memory"
                                                     : NULL;
}

Route choose_route(Arena *arena, fftc_isa id, fftc_route route) {
    const bool native = id == FFTC_ISA_NATIVE, automatic = route == FFTC_ROUTE_AUTO;
    const Isa *isa = native ? native_isa() : find_isa(id);
    if (!isa || (unsigned)route > FFTC_ROUTE_PREBUILT)
        fail(arena, FFTC_ERROR_ARGUMENT, "there is no instruction set %d or no route %d", (int)id,
             (int)route);
    if (route == FFTC_ROUTE_NONE) return (Route){isa, route};
    if (!isa->runs_here())
        fail(arena, FFTC_ERROR_UNSUPPORTED,
             "this CPU cannot run %s code; it can still be generated, on the route 'none'",
             isa->name);
    if (route == FFTC_ROUTE_COMPILER || route == FFTC_ROUTE_PREBUILT) return (Route){isa, route};
    if (automatic) route = isa->encoder ? FFTC_ROUTE_ENCODED : FFTC_ROUTE_PORTABLE;
    const Isa *loaded = native && route == FFTC_ROUTE_PORTABLE ? &PORTABLE_ISA : isa;
    const bool suits =
        route == FFTC_ROUTE_ENCODED ? loaded->encoder != NULL : loaded->dialect->plain;
    const char *obstacle = obstacle_to(route);
    if (suits && !obstacle) return (Route){loaded, route};
    if (automatic) return (Route){isa, FFTC_ROUTE_COMPILER};
    if (obstacle)
        fail(arena, FFTC_ERROR_UNSUPPORTED,
             "the %s route cannot work because %s; use the compiler route", fftc_route_name(route),
             obstacle);
    fail(arena, FFTC_ERROR_UNSUPPORTED, "the %s route cannot load %s code", fftc_route_name(route),
         isa->name);
}
