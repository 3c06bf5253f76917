/** What each SNP filter did to FST: the estimate as reported, beside the one that the run would give without it. */
import { greatest } from 'd3-array';
import { pairIndex } from '../../core/matrices/triangle.ts';
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Filtering } from '../../steps/filtering/analyse.ts';
import { pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf, MEASURES, type MeasureName } from '../../steps/pair-terms/method.ts';
import type { Estimates, PopulationDistances } from '../pop-dist/analyse.ts';

const about = 'FST with and without each SNP filter';
export const FILTER_EFFECTS = defineTableFile(
  { ending: '.filter-effects.tsv', about, help: (names) => `${names}: ${about}`, when: 'data' },
  {
    filter: 'Filter',
    snps: COLUMN.snps,
    pop1: COLUMN.pop1,
    pop2: COLUMN.pop2,
    fst_with: { title: 'FST with the filter', decimals: 3 },
    fst_without: { title: 'FST without it', decimals: 3 },
  },
);

/** A filter matters when it moves FST by more than this share of it. */
const LARGE_SHARE = 0.1;
/** Near 0 a tenth is nothing. Without an interval, the move must also be beyond the usual noise. */
const LEAST_MOVE = { withInterval: 0.001, without: 0.01 };
const MOST_ROWS_SHOWN = 15;

const SUBJECTS: Record<string, string> = {
  geno: 'missing calls',
  maf: 'allele frequency',
  mac: 'allele count',
  hwe: 'HWE',
};
const ADVICE: Record<string, string> = {
  geno: 'Missing calls that differ between populations, such as lost restriction sites, do this. Report both values, or try other values of --geno.',
  maf: 'Alleles that are rare overall can be common in a small population. Give --maf auto or --maf 0, or report both values.',
  mac: 'Rare alleles lower FST. Report both values.',
  hwe: 'Inbreeding, groups under one label and paralogs all fail this test. Unless the failures are errors, give --hwe auto or --hwe 0.',
};

interface Effect {
  pair: string[];
  value: number;
  without: number;
  isLarge: boolean;
}

function effectsOf(
  terms: Float64Array | undefined,
  [test, tests]: number[],
  { populations: { names }, sums }: PopulationDistances,
  fst: Partial<Estimates> & { measure: MeasureName },
  keepNegative: boolean,
): Effect[] {
  const restored = new Float64Array(TERM_COUNT);
  return pairsOf(names.length).map(([first, second], pair) => {
    const kept = sums.subarray(pairIndex(second, first) * TERM_COUNT);
    for (let term = 0; term < TERM_COUNT; term++)
      restored[term] = kept[term] + (terms?.[(pair * tests + test) * TERM_COUNT + term] ?? 0);
    const [value, without] = [kept, restored].map((record) => distanceOf(fst.measure, record, keepNegative));
    const [low, high] = [fst.low, fst.high].map((limits) => limits?.[pairIndex(second, first)] ?? Number.NaN);
    const move = Math.abs(without - value);
    const isBeyondNoise = Number.isNaN(low)
      ? move > LEAST_MOVE.without
      : move > LEAST_MOVE.withInterval && (without < low || without > high);
    const isLarge = isBeyondNoise && move > LARGE_SHARE * Math.abs(value);
    return { pair: [names[first], names[second]], value, without, isLarge };
  });
}

const moveOf = ({ value, without }: Effect): number => Math.abs(without - value) || 0;
const largestOf = (effects: Effect[]): Effect => greatest(effects, moveOf) as Effect;

/** Writes the table, warns of large effects, and returns each filter's largest. */
export function reportFilterEffects(
  context: ToolContext,
  { tests, terms }: Filtering,
  distances: PopulationDistances,
  keepNegative: boolean,
): TableView[] {
  const { leading } = distances;
  const file = FILTER_EFFECTS.create(context.outputs);
  const fst = MEASURES[leading.measure].dependsOnSnpSet ? { measure: 'fst-wc' as const } : leading;
  const { title } = MEASURES[fst.measure];
  const shown: (string | number)[][] = [];
  const listsAll = tests.length * leading.values.length <= MOST_ROWS_SHOWN;
  for (const [index, { reason, parameter, flag, alone }] of tests.entries()) {
    const effects = effectsOf(terms, [index, tests.length], distances, fst, keepNegative);
    const rowOf = ({ pair, value, without }: Effect) => [reason, alone, ...pair, value, without];
    file.write(tableBytes(effects.map(rowOf)));
    shown.push(...(listsAll ? effects : [largestOf(effects)]).map(rowOf));
    const large = effects.filter(({ isLarge }) => isLarge);
    // Paralogs and sex-linked SNPs are dropped for this very effect.
    if (large.length === 0 || !(parameter in ADVICE)) continue;
    const { pair, value, without } = largestOf(large);
    const pairs = effects.length > 1 ? ` in ${grouped(large.length)} of ${counted(effects.length, 'pair')}` : '';
    context.check({
      code: 'filter-effect',
      level: 'warning',
      seen: `The filter on ${SUBJECTS[parameter]} changes ${title}${pairs}: between ${pair.join(' and ')} it is ${rounded(value, 3)}, but ${rounded(without, 3)} with the ${counted(alone, 'SNP')} that only this filter drops.`,
      effect: 'The distances and trees depend on the filter, and their intervals do not show that.',
      advice: flag.endsWith('auto') ? `Report both values, or give --${parameter} 0.` : ADVICE[parameter],
    });
  }
  const caption = `${title} as reported, and with the SNPs put back that fail only that filter${listsAll ? '' : ', for the pair that moves most'}. Values that agree show that the result does not hang on the filter.`;
  const view = { id: 'filter.effects', title: 'What the filters did to FST', caption, secondary: true };
  return shown.length > 0 ? [FILTER_EFFECTS.view(view, shown)] : [];
}
