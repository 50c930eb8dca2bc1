/* Finds out which instruction sets (ISAs) can run here, from CPUID and XCR0 on x86-64. The
 * decisions are pure functions of those registers, so that tests can simulate any CPU. */
#ifndef HAY_DISPATCH_CPU_H
#define HAY_DISPATCH_CPU_H

#include "hayrake.h"

typedef struct {
    uint32_t leaf1_ecx, leaf7_ebx, leaf7_ecx;
    uint32_t xcr0; /* which registers the OS saves; 0 where it does not say */
} hay_x86_registers;

/* The best ISA of an x86-64 CPU with these registers. */
hay_isa hay_x86_best_isa(hay_x86_registers registers);

/* The best ISA of this machine that the build has kernels for. */
hay_isa hay_cpu_best_isa(void);

/* Can a CPU whose best ISA is `best` run `isa`? */
bool hay_isa_includes(hay_isa best, hay_isa isa);

/* The best ISA that is no wider than the one named. A NULL or unknown name caps nothing. */
hay_isa hay_isa_capped(hay_isa best, const char *name);

#endif
