// Kernels compile this file as AssemblyScript too.

/** The first twelve outputs of `kernel/sfc64.ts` go unused. It needs this much space for them, before its target. */
export const WARM_UP_BYTES = 192;
