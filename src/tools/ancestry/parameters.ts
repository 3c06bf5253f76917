import { usageError } from '../../core/errors.ts';
import { quoted } from '../../core/text/phrases.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { snpParameters } from '../../steps/structure/usable-snps.ts';
import { MOST_CLUSTERS } from './layout.as.ts';

/** Reads 4, 2-6 or 2,4-6, and gives the numbers in ascending order. */
export function parseKs(text: string): number[] {
  const ks = text.split(',').flatMap((item) => {
    const [, from, to = from] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(item) ?? [];
    if (!(Number(from) >= 1 && Number(from) <= Number(to) && Number(to) <= MOST_CLUSTERS)) {
      throw usageError(`${quoted(item)} is not a number from 1 to ${MOST_CLUSTERS}, or a range such as 2-6.`);
    }
    return Array.from({ length: Number(to) - Number(from) + 1 }, (_, step) => Number(from) + step);
  });
  return [...new Set(ks)].sort((a, b) => a - b);
}

export const ancestryParameters = {
  k: {
    kind: 'text',
    check: parseKs,
    default: '1-6',
    placeholder: 'K',
    label: 'Numbers of clusters (K)',
    help: 'The values of K to fit: one number, a range such as 2-6, or a list such as 3,5,8.',
  },
  starts: {
    kind: 'number',
    integer: true,
    min: 1,
    max: 1000,
    default: 3,
    label: 'Starts',
    help: 'How many times each K is fitted from different starting values. The best fit is kept.',
  },
  cv: {
    kind: 'number',
    integer: true,
    min: 0,
    max: 20,
    default: 5,
    unit: 'folds',
    label: 'Cross-validation',
    help: 'Hide each of so many parts of the calls in turn, to see which K predicts them best; 0 for none.',
  },
  ...snpParameters,
} as const satisfies Parameters;

export type AncestryValues = ValuesOf<typeof ancestryParameters>;

export function checkAncestryValues({ cv }: Pick<AncestryValues, 'cv'>): void {
  if (cv === 1) throw usageError('--cv: one fold would hide every call. Give 2 or more, or 0.', { parameter: 'cv' });
}
