#include "harness/ipp.h"
#include "harness/support.h"

#include <ipp.h>

void start_ipp(const settings *with) {
    static bool started;
    if (started) return;
    started = true;
    ippInit();
    if (with->options.isa != FFTC_ISA_AVX2) return;
    /* Every feature from AVX-512F on has a higher bit than those of an AVX2 machine. */
    const Ipp64u features = ippGetEnabledCpuFeatures() & (ippCPUID_AVX512F - 1);
    if (ippSetCpuFeatures(features) < ippStsNoErr || ippGetEnabledCpuFeatures() & ippCPUID_AVX512F)
        die(1, "IPP cannot be held to AVX2 on this CPU; leave it out with --peer");
}
