// @ts-nocheck: AssemblyScript
// The work space of the joins is four arrays. Each starts at this many bytes times the number of tips.
export const SUMS = 0;
export const MEANS = 8;
export const FLOORS = 16;
export const NODES = 24;
export const WORK_BYTES_PER_TIP = 28;
