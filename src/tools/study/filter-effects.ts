/** What each SNP filter did to FST: the estimate as reported, beside the one that the run would give without it. */
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import { type Cell, tableBytes } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Filtering } from '../../steps/filtering/analyse.ts';
import { EFFECT_GROUPS } from '../../steps/filtering/method.ts';
import { pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf, MEASURES, type MeasureName } from '../../steps/pair-terms/method.ts';

const COLUMNS = ['filter', 'snps', 'pop1', 'pop2', 'fst_with', 'fst_without'];
export const FILTER_EFFECTS: Output = {
  ending: '.filter-effects.tsv',
  kind: 'table',
  about: 'FST with and without each SNP filter',
  help: `${COLUMNS.join(' ')}: FST with and without each SNP filter`,
  when: 'data',
};

/** A filter matters when it moves FST by more than this share of it. */
const LARGE_SHARE = 0.1;
/** Near 0 a tenth is nothing. Without an interval, the move must also be beyond the usual noise. */
const LEAST_MOVE = { withInterval: 0.001, without: 0.01 };
const MOST_ROWS_SHOWN = 15;

const ADVICE = {
  geno: 'Missing calls that differ between populations, such as lost restriction sites, do this. Report both values, or try other values of --geno.',
  maf: 'Alleles that are rare overall can be common in a small population. Give --maf auto or --maf 0, or report both values.',
  hwe: 'Inbreeding, groups under one label and paralogs all fail this test. Unless the failures are errors, give --hwe auto or --hwe 0.',
};

export interface LeadingFst {
  measure: MeasureName;
  keepNegative: boolean;
  /** For each pair, where there was a bootstrap. */
  intervals?: [low: number | null, high: number | null][];
}

interface Effect {
  pair: string[];
  value: number;
  without: number;
  isLarge: boolean;
}

function effectsOf(terms: Float64Array, test: number, names: string[], fst: LeadingFst): Effect[] {
  const record = (pair: number, group: number): Float64Array =>
    terms.subarray((pair * EFFECT_GROUPS + group) * TERM_COUNT).subarray(0, TERM_COUNT);
  return pairsOf(names.length).map(([first, second], pair) => {
    const [kept, returned] = [record(pair, 0), record(pair, test + 1)];
    const [value, without] = [kept, kept.map((sum, term) => sum + returned[term])].map((sums) =>
      distanceOf(fst.measure, sums, fst.keepNegative),
    );
    const [low, high] = fst.intervals?.[pair] ?? [null, null];
    const move = Math.abs(without - value);
    const isBeyondNoise =
      low === null || high === null
        ? move > LEAST_MOVE.without
        : move > LEAST_MOVE.withInterval && (without < low || without > high);
    const isLarge = isBeyondNoise && move > LARGE_SHARE * Math.abs(value);
    return { pair: [names[first], names[second]], value, without, isLarge };
  });
}

const moveOf = ({ value, without }: Effect): number => Math.abs(without - value) || 0;
const largestOf = (effects: Effect[]): Effect => effects.reduce((a, b) => (moveOf(b) > moveOf(a) ? b : a));

/** Writes the table, warns of large effects, and returns each filter's largest. */
export function reportFilterEffects(
  context: ToolContext,
  { tests, terms }: Filtering,
  names: string[],
  fst: LeadingFst,
): TableView | undefined {
  if (!terms) return undefined;
  const file = context.outputs.create(FILTER_EFFECTS);
  file.write(tableBytes([COLUMNS]));
  const { title } = MEASURES[fst.measure];
  const orNull = (value: number): Cell => (Number.isNaN(value) ? null : value);
  const shown: Cell[][] = [];
  const listsAll = tests.length * pairsOf(names.length).length <= MOST_ROWS_SHOWN;
  for (const { index, reason, parameter, flag, alone } of tests) {
    const effects = effectsOf(terms, index, names, fst);
    const rowOf = ({ pair, value, without }: Effect): Cell[] => [
      reason,
      alone,
      ...pair,
      orNull(value),
      orNull(without),
    ];
    file.write(tableBytes(effects.map(rowOf)));
    shown.push(...(listsAll ? effects : [largestOf(effects)]).map(rowOf));
    const large = effects.filter(({ isLarge }) => isLarge);
    if (large.length === 0) continue;
    const { pair, value, without } = largestOf(large);
    const pairs = effects.length > 1 ? ` in ${grouped(large.length)} of ${counted(effects.length, 'pair')}` : '';
    context.check({
      code: 'filter-effect',
      level: 'warning',
      seen: `${flag} changes ${title}${pairs}: between ${pair.join(' and ')} it is ${rounded(value, 3)}, but ${rounded(without, 3)} with the ${counted(alone, 'SNP')} that only this filter drops.`,
      effect: 'The distances and trees depend on the filter, and their intervals do not show that.',
      advice: flag.endsWith('auto') ? `Report both values, or give --${parameter} 0.` : ADVICE[parameter],
    });
  }
  if (shown.length === 0) return undefined;
  return {
    kind: 'table',
    id: 'filter.effects',
    title: 'What the filters did to FST',
    caption: `${title} as reported, and with the SNPs put back that fail only that filter${listsAll ? '' : ', for the pair that moves most'}. Values that agree show that the result does not hang on the filter.`,
    secondary: true,
    columns: COLUMNS,
    rows: shown,
  };
}
