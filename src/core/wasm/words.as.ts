// @ts-nocheck: AssemblyScript
// Short names for the 32-bit counts and addresses that kernels keep in memory.

export function word(address: usize, offset: usize): usize {
  return load<usize>(address + offset);
}

export function increase(address: usize, amount: usize): void {
  store<usize>(address, load<usize>(address) + amount);
}
