import { counted, rounded } from '../../core/text/phrases.ts';

export const permutationsParameter = {
  kind: 'number',
  integer: true,
  min: 0,
  max: 1_000_000,
  default: 999,
  label: 'Permutations',
  help: 'How often to shuffle the labels for a p-value. With 999, p is never below 0.001; 0 is no test.',
} as const;

export const SIGNIFICANT = 0.05;

/** Such as ", p = 0.001". Nothing where there was no test. */
export function describeP(p: number | null): string {
  return p === null ? '' : `, p = ${rounded(p, 3)}`;
}

/** Ends a sentence of the methods. */
export function describeTest(permutations: number, seed: number): string {
  return permutations > 0 ? `, and tested with ${counted(permutations, 'permutation')} (seed ${seed})` : '';
}
