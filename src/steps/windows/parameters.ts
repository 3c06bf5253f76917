import { usageError } from '../../core/errors.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import type { WindowGrid } from '../../core/genome/windows.ts';
import type { Parameters } from '../../framework/parameters.ts';

/** A distance along the genome: from one base pair to more than any chromosome. */
export const KILOBASES = { min: 0.001, max: 1e9, unit: 'kb', placeholder: 'K' } as const;

export const windowParameters = {
  windowKb: {
    kind: 'number',
    ...KILOBASES,
    default: 100,
    label: 'Window',
    help: 'The length of a window. It should hold ten SNPs or more.',
  },
  stepKb: {
    kind: 'number',
    ...KILOBASES,
    absent: 'the window',
    label: 'Step',
    help: 'How far each window starts from the one before.',
  },
} as const satisfies Parameters;

interface WindowValues {
  windowKb: number;
  stepKb?: number;
}

export function gridOf({ windowKb, stepKb = windowKb }: WindowValues): WindowGrid {
  return { width: basePairs(windowKb), step: basePairs(stepKb) };
}

/** `mostOverlap` is how many windows one SNP may fall into. More would only repeat each other. */
export function checkStep({ windowKb, stepKb = windowKb }: WindowValues, mostOverlap = 100, which = 'window'): void {
  if (windowKb <= stepKb * mostOverlap) return;
  throw usageError(`--step-kb must be at least 1/${mostOverlap} of the ${which}.`, { parameter: 'stepKb' });
}
