import { usageError } from '../../core/errors.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import type { WindowGrid } from '../../core/genome/windows.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Parameters } from '../../framework/parameters.ts';
import type { Job } from '../../jobs/job.ts';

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

export interface WindowValues {
  windowKb: number;
  stepKb?: number;
}

export const WINDOW_COLUMNS = {
  chrom: 'Chromosome',
  from: { title: 'From', unit: 'bp' },
  to: { title: 'To', unit: 'bp' },
};

/** For a sentence of the methods. */
export function inWindows({ windowKb, stepKb = windowKb }: WindowValues): string {
  return `in windows of ${windowKb} kb${stepKb === windowKb ? '' : `, one every ${stepKb} kb`}`;
}

export function gridOf({ windowKb, stepKb = windowKb }: WindowValues): WindowGrid {
  return { width: basePairs(windowKb), step: basePairs(stepKb) };
}

/** `mostOverlap` is how many windows one SNP may fall into. More would only repeat each other. */
export function checkStep({ windowKb, stepKb = windowKb }: WindowValues, mostOverlap = 100, which = 'window'): void {
  if (windowKb <= stepKb * mostOverlap) return;
  throw usageError(`--step-kb must be at least 1/${mostOverlap} of the ${which}.`, { parameter: 'stepKb' });
}

/** Says how many windows there were, and warns of a step that leaves gaps between them. */
export function describeWindows(job: Job, { windowKb, stepKb = windowKb }: WindowValues, count: number): void {
  if (count === 0) return;
  job.say('Windows', `${counted(count, 'window')} of ${windowKb} kb with data, every ${stepKb} kb`);
  if (stepKb <= windowKb) return;
  const seen = 'The step is longer than the window, so the SNPs between windows are in none.';
  job.check({ code: 'window-gaps', level: 'warning', seen, advice: 'Leave out --step-kb to use them all.' });
}
