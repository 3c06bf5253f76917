// @ts-nocheck: AssemblyScript
// What is known of a SNP, as a byte.
export const WAITING = 0;
export const KEPT = 1;
export const DROPPED = 2;
/** Its turn has come, but its fate hangs on SNPs outside the run. */
export const OPEN = 3;

/** 64 samples take 16 bytes as calls, and three words as planes. */
export const PLANE_BYTES = 24;
