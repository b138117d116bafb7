#include "kernel/kernel.h"

#include <stdlib.h>
#include <string.h>

const spt_kernels *spt_kernels_best(void)
{
    const spt_kernels *const widest_first[] = {spt_kernels_avx512(), spt_kernels_avx2(),
                                               spt_kernels_plain()};
    const char *wanted = getenv("SPECTRACE_KERNELS");
    const spt_kernels *best = NULL;
    for (size_t i = 0; i < sizeof widest_first / sizeof widest_first[0]; i++) {
        const spt_kernels *kernels = widest_first[i];
        if (kernels != NULL &&
            (best == NULL || (wanted != NULL && strcmp(wanted, kernels->name) == 0))) {
            best = kernels;
        }
    }
    return best;
}
