/** What can make the distances mislead. */
import { sum } from 'd3-array';
import { pairCount, pairIndex } from '../../core/matrices/triangle.ts';
import { counted, firstFew, grouped, rounded } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import { checkSmallSamples } from '../../steps/checks/sample-sizes.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { MEASURES, type MeasureName } from '../../steps/pair-terms/method.ts';
import { checkSingleSamples } from '../../steps/populations/compared.ts';
import type { Estimates, PopulationDistances } from './analyse.ts';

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
function checkUnequalSamples(job: Job, { populations: { names }, alleles, fst, latter }: PopulationDistances): void {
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
const isNegative = (estimate: number): boolean => estimate < -1e-12;

/** Whether some population has two or more negative estimates. As zeros they tie, and the order of tips decides. */
function hasTiedZeros(estimates: Float64Array, size: number): boolean {
  const tied = pairsOf(size).flatMap(([first, second]) =>
    isNegative(estimates[pairIndex(second, first)]) ? [first, second] : [],
  );
  return size > 3 && new Set(tied).size < tied.length;
}

function checkNegatives(
  job: Job,
  { estimates, populations: { names } }: PopulationDistances,
  withTree: Estimates[],
): void {
  const counts = estimates.map(({ values }) => values.filter(isNegative).length);
  const total = sum(counts);
  if (total === 0) return;
  const each = estimates.flatMap(({ measure }, at) =>
    counts[at] > 0 ? `${grouped(counts[at])} of ${grouped(pairCount(names.length))} for ${measure}` : [],
  );
  const tiedTree = withTree.some(({ values }) => hasTiedZeros(values, names.length));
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

export function checkDistances(
  job: Job,
  result: PopulationDistances,
  keepsNegative: boolean,
  withTree: Estimates[],
): void {
  const asked = result.estimates.map(({ measure }) => measure);
  const isAsked = (...measures: MeasureName[]): boolean => measures.some((measure) => asked.includes(measure));
  if (isAsked('da', 'dc')) checkSmallSamples(job, result.populations, result.alleles);
  else checkSingleSamples(job, result.populations);
  if (isAsked('fst', 'fst-wc')) checkUnequalSamples(job, result);
  if (!keepsNegative) checkNegatives(job, result, withTree);
  const relative = asked.filter((measure) => MEASURES[measure].dependsOnSnpSet).join(', ');
  if (relative)
    job.say('Note', `Compare ${relative} only within one SNP set: rare and monomorphic SNPs change the scale.`);
}
