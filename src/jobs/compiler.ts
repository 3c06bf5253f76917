/**
 * V8 optimises a function after a millisecond or so of use, with all that it calls, which takes up to 50 ms in each
 * thread. With no core to spare that is a quarter of a short run, and mostly spent on code that only calls kernels.
 */
const PATIENT_COMPILER = '--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=300';

/** That of Node 20. Later ones have a cheaper middle tier, and other flags. */
const HASTY_V8 = '11.3.';

/** For the whole process. A worker that starts after this cannot use Node's own bytecode, and so starts more slowly. */
export async function optimiseLater(): Promise<void> {
  if (process.versions.v8.startsWith(HASTY_V8)) (await import('node:v8')).setFlagsFromString(PATIENT_COMPILER);
}
