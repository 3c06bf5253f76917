/** What makes a PCA or a fit of ancestry mislead, as far as the stored calls alone show it. */
import { readBytes } from '../../core/files.ts';
import { CALL_MISSING, codeAt, rowBytesFor } from '../../core/genotypes/packing.ts';
import { counted, firstFew, percent } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import type { CallFile } from './call-file.ts';
import type { StoredCalls } from './store-calls.ts';

const MANY_MISSING = 0.1;
const STRONG_R2 = 0.5;
/** The share of neighbours in strong LD, beyond that of distant SNPs, from which it is worth pruning. */
const LINKED_SHARE = 0.05;
const TESTED_PAIRS = 1000;
const TESTED_SAMPLES = 500;

export function missingShares({ missing, file }: StoredCalls): Float64Array {
  return missing.map((count) => count / file.snpCount);
}

/** Looks at `samples` only. `effect` says what missing calls do to the caller's result. */
export function checkMissingCalls(
  job: Job,
  dataset: Dataset,
  stored: StoredCalls,
  samples: readonly number[],
  effect: string,
  above = MANY_MISSING,
): void {
  const shares = missingShares(stored);
  const worst = samples.filter((sample) => shares[sample] > above).sort((a, b) => shares[b] - shares[a]);
  if (worst.length === 0) return;
  const names = worst.map((sample) => `${dataset.samples[sample].name} (${percent(shares[sample])})`);
  job.check({
    code: 'missing-calls',
    level: 'warning',
    seen: `${counted(worst.length, 'sample lacks', 'samples lack')} over ${percent(above)} of the calls: ${firstFew(names)}.`,
    effect,
    advice: 'Drop the worst SNPs and samples first, with peas filter --geno and --mind.',
  });
}

/** NaN where either does not vary. */
export function correlation(xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  let [x, y, xx, yy, xy] = [0, 0, 0, 0, 0];
  for (let at = 0; at < xs.length; at++) {
    x += xs[at];
    y += ys[at];
    xx += xs[at] * xs[at];
    yy += ys[at] * ys[at];
    xy += xs[at] * ys[at];
  }
  return (xs.length * xy - x * y) / Math.sqrt((xs.length * xx - x * x) * (xs.length * yy - y * y));
}

function areLinked(one: Uint8Array, other: Uint8Array, samples: readonly number[]): boolean {
  const [xs, ys]: number[][] = [[], []];
  for (const sample of samples) {
    const [x, y] = [codeAt(one, 0, sample), codeAt(other, 0, sample)];
    if (x !== CALL_MISSING && y !== CALL_MISSING) ys[xs.push(x) - 1] = y;
  }
  return correlation(xs, ys) ** 2 > STRONG_R2;
}

/** Structure and small samples correlate distant SNPs too, so neighbours count only for what they have beyond those. */
export function checkLinkage(
  job: Job,
  { path, sampleCount, snpCount }: CallFile,
  samples: number[],
  effect: string,
): void {
  const rowBytes = rowBytesFor(sampleCount);
  const rowAt = (snp: number): Uint8Array => readBytes(path, (snp % snpCount) * rowBytes, rowBytes);
  const tested = samples.filter((_, at) => at % Math.ceil(samples.length / TESTED_SAMPLES) === 0);
  const pairs = Math.min(TESTED_PAIRS, snpCount - 1);
  let [near, far] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    const snp = Math.floor((pair * (snpCount - 1)) / pairs);
    const row = rowAt(snp);
    near += Number(areLinked(row, rowAt(snp + 1), tested));
    far += Number(areLinked(row, rowAt(snp + (snpCount >> 1)), tested));
  }
  if (near - far <= Math.max(LINKED_SHARE * pairs, 3 * Math.sqrt(near + far))) return;
  job.check({
    code: 'unpruned',
    level: 'warning',
    seen: `About ${Math.round((100 * near) / pairs)}% of neighbouring SNPs are in strong LD (r² above ${STRONG_R2}).`,
    effect,
    advice: 'Give --prune.',
  });
}
