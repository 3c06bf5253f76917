/** Users give distances in kb; everything inside is in whole base pairs. */
export function basePairs(kb: number): number {
  return Math.round(kb * 1000);
}

export function kilobases(basePairs: number): number {
  return basePairs / 1000;
}
