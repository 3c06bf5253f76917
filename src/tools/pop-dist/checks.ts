/** What can make the distances mislead. */
import { pairIndex } from '../../core/matrices/triangle.ts';
import { counted, firstFew, grouped, rounded } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import type { MeasureName } from '../../steps/pair-terms/method.ts';

export const INBREEDING_EFFECT =
  "Of the distances, only fst-wc allows for that; fst, latter and nei count a sample's two alleles as independent, and come out too high.";

const UNEQUAL_RATIO = 2;
/** A gap between two estimates matters when it is this share of Latter's, and this large in itself. */
const MISLEADING_SHARE = 0.1;
const MISLEADING_GAP = 0.005;

/**
 * Weir's estimators weight each population by its sample, and so shift with the sizes where the two have drifted
 * unequally (Bhatia et al. 2013). `fst` and `latter` differ in nothing else, so their gap is that shift.
 */
export function checkUnequalSamples(
  job: Job,
  names: readonly string[],
  alleles: readonly number[],
  { fst, latter }: Record<'fst' | 'latter', Float64Array>,
): void {
  const shifted = pairsOf(names.length)
    .map(([first, second]) => {
      const at = pairIndex(second, first);
      const ratio = Math.max(alleles[first] / alleles[second], alleles[second] / alleles[first]);
      return { first, second, at, ratio, gap: Math.abs(fst[at] - latter[at]) };
    })
    .filter(
      ({ at, ratio, gap }) => ratio >= UNEQUAL_RATIO && gap > Math.max(MISLEADING_GAP, MISLEADING_SHARE * latter[at]),
    )
    .sort((a, b) => b.gap - a.gap);
  if (shifted.length === 0) return;
  const [{ first, second, at, ratio }] = shifted;
  const others = shifted.length > 1 ? ` The same holds for ${counted(shifted.length - 1, 'more pair')}.` : '';
  job.check({
    code: 'unequal-samples',
    level: 'warning',
    seen:
      `The samples of ${names[first]} and ${names[second]} differ ${rounded(ratio, 2)}-fold in size, and their fst is ` +
      `${rounded(fst[at], 3)} where latter is ${rounded(latter[at], 3)}.${others}`,
    effect: 'Both fst and fst-wc give the larger sample more weight, so they change with the sizes.',
    advice: "Report latter, which is Hudson's FST and does not.",
  });
}

/** Rounding leaves identical populations a hair below 0. */
export const isNegative = (estimate: number): boolean => estimate < -1e-12;

/** Whether some population has two or more negative estimates. As zeros they tie, and the order of tips decides. */
export function hasTiedZeros(estimates: Float64Array, size: number): boolean {
  const tied = pairsOf(size).flatMap(([first, second]) =>
    isNegative(estimates[pairIndex(second, first)]) ? [first, second] : [],
  );
  return size > 3 && new Set(tied).size < tied.length;
}

/** `negative` has, for each measure, how many estimates were below 0 and are written as 0. */
export function checkNegatives(job: Job, negative: Map<MeasureName, number>, pairs: number, tiedTree: boolean): void {
  const counts = [...negative].filter(([, count]) => count > 0);
  if (counts.length === 0) return;
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  const each = counts.map(([measure, count]) => `${grouped(count)} of ${grouped(pairs)} for ${measure}`);
  job.check({
    code: 'negative-fst',
    level: tiedTree ? 'warning' : 'note',
    seen: `${counted(total, 'negative estimate was', 'negative estimates were')} set to 0: ${firstFew(each, 6)}.`,
    effect:
      'Such pairs differ no more than two samples of one population; far below 0, suspect paralogs.' +
      (tiedTree ? ' Their order in a tree is arbitrary, and a branch of length 0 gets no support.' : ''),
    advice: 'Give --keep-negative to see the estimates.',
  });
}
