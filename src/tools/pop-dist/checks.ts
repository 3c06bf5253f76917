/** What can make the distances mislead. Unless the measures were named, only the leading one is spoken of. */
import { greatest, sum } from 'd3-array';
import { pairCount, pairIndex } from '../../core/matrices/triangle.ts';
import { counted, firstFew, grouped, listed, rounded } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import { INBRED_FIS } from '../../steps/checks/inbred.ts';
import { checkSmallSamples } from '../../steps/checks/sample-sizes.ts';
import { gapByChance, misleadingGap, UNEQUAL_RATIO } from '../../steps/diagnosis/unequal-samples.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { MEASURES, type MeasureName, USUAL_MEASURES } from '../../steps/pair-terms/method.ts';
import { checkSingleSamples } from '../../steps/populations/compared.ts';
import { fisOf } from '../../steps/snp-statistics/kernel.ts';
import { type Estimates, type PopulationDistances, triangleOf } from './analyse.ts';

/** The FST that shares each measure's faults. Nei's D is made of the sums of Latter's. */
const AS_FST: Partial<Record<MeasureName, MeasureName>> = {
  fst: 'fst',
  'fst-wc': 'fst-wc',
  latter: 'latter',
  nei: 'latter',
};

/**
 * `fst` and `fst-wc` weight each population by its sample (Bhatia et al. 2013), and `fst` and `latter` take a sample's
 * alleles for independent. Weir & Goudet's estimator does neither, so a gap to it is the harm that was done.
 */
function checkEstimator(job: Job, result: PopulationDistances, spoken: MeasureName[]): void {
  const {
    populations: { names },
    alleles,
    diversity,
    snpCount,
  } = result;
  const robust = triangleOf(result, 'fst-wg');
  const fis = diversity.map((sums) => fisOf(sums) ?? 0);
  const byChance = diversity.map(({ fisExpected }, at) => gapByChance(alleles[at], fisExpected, snpCount));
  const shifted = spoken.flatMap((measure) => {
    const like = AS_FST[measure];
    if (!like) return [];
    const values = triangleOf(result, like);
    return pairsOf(names.length).flatMap((pair) => {
      const [a, b] = pair;
      const [value, right] = [values[pairIndex(a, b)], robust[pairIndex(a, b)]];
      const gap = misleadingGap(value, right, [byChance[a], byChance[b]]);
      if (gap === 0) return [];
      const ratio = like === 'latter' ? 1 : Math.max(alleles[a] / alleles[b], alleles[b] / alleles[a]);
      const inbred = pair.filter((at) => fis[at] > INBRED_FIS);
      return ratio >= UNEQUAL_RATIO || inbred.length > 0
        ? { measure, like, pair, value, right, gap, ratio, inbred }
        : [];
    });
  });
  const worst = greatest(shifted, ({ gap }) => gap);
  if (!worst) return;
  const { measure, like, pair, value, right, ratio, inbred } = worst;
  const causes = [
    inbred.length > 0 &&
      `heterozygotes are scarce in ${listed(inbred.map((at) => `${names[at]} (FIS ${fis[at].toFixed(2)})`))}`,
    ratio >= UNEQUAL_RATIO && `the samples differ ${rounded(ratio, 2)}-fold in size`,
  ].filter((cause) => cause !== false);
  const others = shifted.filter((each) => each.measure === measure).length - 1;
  const between = pair.map((at) => names[at]).join(' and ');
  const numbers =
    measure === like
      ? `is ${rounded(value, 3)}, where an estimator that allows for that gives ${rounded(right, 3)}`
      : 'is therefore too high';
  job.check({
    code: inbred.length > 0 ? 'inbred' : 'unequal-samples',
    level: spoken.includes('fst-wg') ? 'note' : 'warning',
    seen: `Between ${between}, ${listed(causes)}.`,
    effect: `The ${MEASURES[measure].title} of ${inbred.length > 0 ? between : 'the two'} ${numbers}.${others > 0 ? ` ${counted(others, 'more pair is', 'more pairs are')} off by over a tenth.` : ''}`,
    advice: "Report Weir & Goudet's FST, which allows for inbreeding and for unequal samples. It is --measure fst-wg.",
    remedy: { set: { measure: ['fst-wg'] }, words: `Report ${MEASURES['fst-wg'].title}` },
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

function checkNegatives(job: Job, size: number, spoken: Estimates[], hasTree: boolean): void {
  const counts = spoken.map(({ values }) => values.filter(isNegative).length);
  if (sum(counts) === 0) return;
  const each = spoken.flatMap(({ measure }, at) =>
    counts[at] > 0 ? `${grouped(counts[at])} of ${grouped(pairCount(size))} for ${MEASURES[measure].title}` : [],
  );
  const isTied = hasTree && spoken.some(({ values }) => hasTiedZeros(values, size));
  job.check({
    code: 'negative-fst',
    level: 'note',
    seen: `${counted(sum(counts), 'negative estimate was', 'negative estimates were')} set to 0: ${firstFew(each, 7)}.`,
    effect: `Such pairs differ no more than two samples of one population.${isTied ? ' Their order in a tree is arbitrary, and a branch of length 0 gets no support.' : ''}`,
    advice: 'Give --keep-negative to see the estimates.',
  });
}

export function checkDistances(job: Job, result: PopulationDistances, keepsNegative: boolean, hasTree: boolean): void {
  const { estimates, populations } = result;
  const areNamed = estimates.map(({ measure }) => measure).join() !== USUAL_MEASURES.join();
  const spoken = areNamed ? estimates : [result.leading];
  const measures = spoken.map(({ measure }) => measure);
  const titles = (some: MeasureName[]): string => listed(some.map((measure) => MEASURES[measure].title));
  const inflated = measures.filter((measure) => measure === 'da' || measure === 'dc');
  if (inflated.length > 0) {
    checkSmallSamples(job, populations, result.alleles, {
      level: 'warning',
      effect: `That raises ${titles(inflated)}, and can misplace them in a tree.`,
      advice: 'Prefer FST, which allows for sample size. Or draw equal samples with peas sample --per-pop.',
    });
  } else checkSingleSamples(job, populations);
  checkEstimator(job, result, measures);
  if (!keepsNegative) checkNegatives(job, populations.names.length, spoken, hasTree);
  const relative = measures.filter((measure) => MEASURES[measure].dependsOnSnpSet);
  if (relative.length > 0)
    job.say('Note', `Compare ${titles(relative)} only within one SNP set: rare and monomorphic SNPs change the scale.`);
}
