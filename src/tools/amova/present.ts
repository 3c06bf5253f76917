import { sum } from 'd3-array';
import { roleOf } from '../../core/genotypes/sample-columns.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import type { Method } from '../../core/references.ts';
import { counted, firstFew, grouped, percent, rounded } from '../../core/text/phrases.ts';
import { orNull } from '../../core/text/table.ts';
import type { BarsView } from '../../figures/model.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { describeP, describeTest, SIGNIFICANT } from '../../steps/populations/permutations.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { LEVELS, type Phis, waysToGroup } from './amova.task.ts';
import type { Amova } from './analyse.ts';

const COLUMNS = {
  level: 'Level',
  df: 'Degrees of freedom',
  ss: { title: 'Sum of squares', decimals: 1 },
  variance: { title: 'Variance', decimals: 2 },
  percent: { title: 'Per cent of the variance', decimals: 1 },
  phi: { title: 'Φ', decimals: 3 },
  p: COLUMN.p,
  statistic: 'Which Φ',
};
const FACTS = defineTable(COLUMNS);
const { level, statistic, phi, p, ...AMOUNTS } = COLUMNS;
const SHOWN = defineTable({
  level: 'Source of variation',
  ...AMOUNTS,
  statistic: 'Statistic',
  phi: { ...phi, title: 'Value' },
  p,
});
const TABLE = defineTableFile(
  { ending: '.amova.tsv', about: 'the variance at each level' },
  { ...COLUMNS, phi_st: { title: 'ΦST', decimals: 3 }, p_st: { title: 'p-value of ΦST', decimals: 3 } },
);
export const AMOVA_OUTPUTS = [TABLE, figureOutput('amova', 'the share of the variance at each level')];

const LEVEL_TITLES = ['among groups', 'among populations', 'among samples', 'within samples'];
const MOSTLY_MISSING = 0.5;

/** A haploid sample is held as two equal alleles. That doubles the sums of squares, and leaves the components right. */
function rowsOf({ df, ss, variance, phis, ps, groups, isHaploid }: Amova) {
  const rows = (['CT', groups ? 'SC' : 'ST', 'IS', 'IT'] as const).map((name, at) => ({
    level: LEVELS[at],
    title: LEVEL_TITLES[at],
    df: df[at],
    ss: ss[at] / (isHaploid ? 2 : 1),
    variance: variance[at],
    percent: (100 * variance[at]) / sum(variance),
    ...(isHaploid && name === 'IS'
      ? { phi: null, p: null, statistic: null }
      : { phi: orNull(phis[name]), p: ps[name] ?? null, statistic: name }),
    ...(LEVELS[at] === 'populations' ? { phi_st: phis.ST, p_st: ps.ST ?? null } : { phi_st: null, p_st: null }),
  }));
  return rows.slice(groups ? 0 : 1, isHaploid ? -1 : undefined);
}

function describeFinding({ phis, ps, groups }: Amova): string {
  const tested = (name: keyof Phis): string => `Φ${name} ${rounded(phis[name], 3)}${describeP(ps[name] ?? null)}`;
  if (phis.ST <= 0 || (ps.ST ?? 0) > SIGNIFICANT) {
    return `The populations differ no more than chance would make them (${tested('ST')}).`;
  }
  const among = `Differences among populations make up ${percent(phis.ST)} of the variance (${tested('ST')})`;
  if (!groups) return `${among}.`;
  if (phis.CT <= 0) return `${among}, and the groups explain none of it (${tested('CT')}).`;
  return `${among}; those among groups alone make up ${percent(phis.CT)} (${tested('CT')}).`;
}

/** A column such as `region` that cuts across populations cannot group them, and often means that names are reused. */
export function checkNesting(context: ToolContext, dataset: Dataset): void {
  const table = sampleTable(dataset);
  if (table.grouping() || !table.populations.labelled) return;
  for (const column of table.columns.filter(({ title }) => roleOf(title) === 'grouping')) {
    const values = table.valuesByPopulation(column);
    const split = table.populations.names.flatMap((name, at) =>
      values[at].length > 1 ? `${name} (${firstFew(values[at])})` : [],
    );
    // Populations within groups, the other way round, are in order.
    const isFiner = new Set(values.flat()).size === values.flat().length;
    if (split.length === 0 || isFiner) continue;
    const labels = table.labels();
    const own = table.columns.find(({ cells }) =>
      cells.every((cell, at) => labels[at] === undefined || cell === labels[at]),
    );
    const both = `${column.title}+${own?.title ?? 'pop'}`;
    context.check({
      code: 'reused-names',
      level: 'warning',
      seen: `The samples of ${firstFew(split)} lie in more than one ${column.title}, so that column cannot group the populations.`,
      effect:
        'If one name stands for several places, their differences count as variation within a population, and FST and ΦST are too low.',
      advice: `Give --pop-column ${both} to tell them apart.`,
    });
    return;
  }
}

function describeGroups(context: ToolContext, { groups, dataset, permutations }: Amova): void {
  if (!groups) return;
  const populations = dataset.populations.names;
  const { names, groupOf, column, alone } = groups;
  if (alone.length > 0) {
    const seen = `The column ${column} is empty for ${firstFew(alone)}, so each is a group of its own.`;
    context.check({ code: 'unlabelled-samples', level: 'warning', seen });
  }
  const ways = waysToGroup(groupOf);
  if (permutations > 0 && 1 / ways >= SIGNIFICANT) {
    context.check({
      code: 'few-populations',
      level: 'note',
      seen: `${counted(groupOf.length, 'population')} can form such groups in only ${grouped(ways)} ways.`,
      effect: `The p of ΦCT cannot fall much below ${rounded(1 / ways, 2)}, however distinct the groups are.`,
    });
  }
  const listed = names.map(
    (name, group) => `${name} (${firstFew(populations.filter((_, at) => groupOf[at] === group))})`,
  );
  context.say(
    'Groups',
    `${grouped(names.length)} ${column ? `from column ${column}` : 'by --group'}: ${firstFew(listed, 6)}`,
  );
}

function checkMissing(
  context: ToolContext,
  { dataset: { samples }, missing, uncalled }: Amova,
  amongOthers: boolean,
): void {
  if (uncalled.length > 0) {
    const seen = `AMOVA leaves out ${counted(uncalled.length, 'sample')} without any call: ${firstFew(uncalled)}.`;
    context.check({ code: 'missing-calls', level: 'warning', seen });
  }
  const sparse = samples.filter((_, sample) => missing[sample] > MOSTLY_MISSING).map(({ name }) => name);
  if (sparse.length === 0) return;
  context.check({
    code: 'missing-calls',
    level: 'warning',
    seen: `${counted(sparse.length, 'sample lacks', 'samples lack')} over half of the calls: ${firstFew(sparse)}.`,
    effect:
      'Their distances are scaled up from other SNPs than those of the rest, which can move variance between levels.',
    advice: amongOthers
      ? 'A lower --geno or --mind drops the worst SNPs or samples.'
      : 'Filter first, with peas filter --geno and --mind.',
  });
}

export async function presentAmova(
  context: ToolContext,
  result: Amova,
  { amongOthers = false } = {},
): Promise<ToolResult & { methods: Method[] }> {
  const { dataset, groups, permutations, phis, ps } = result;
  describeGroups(context, result);
  checkMissing(context, result, amongOthers);
  const rows = rowsOf(result);
  const bars: BarsView = {
    kind: 'bars',
    id: 'amova',
    title: 'Where the variance lies',
    caption: rows.some((row) => row.percent < 0)
      ? 'A component below 0 means that its level explains nothing.'
      : undefined,
    secondary: true,
    xLabel: 'Level',
    yLabel: 'Share of the variance (%)',
    bars: rows.map((row) => ({ name: row.title, values: [row.percent] })),
  };
  TABLE.write(context.outputs, rows);
  await writeFigure(context, bars);
  if (permutations > 0 && !amongOthers)
    context.say('Test', `${counted(permutations, 'permutation')}, seed ${context.seed}`);
  context.say('AMOVA', describeFinding(result));
  const shown = rows.map((row) => ({
    ...row,
    level: `${row.title[0].toUpperCase()}${row.title.slice(1)}`,
    statistic: row.statistic && `Φ${row.statistic}`,
  }));
  const caption = 'A negative component means that the level explains nothing.';
  const design = groups
    ? `, with the populations grouped ${groups.column ? `by ${groups.column}` : `as ${groups.names.join(', ')}`}`
    : '';
  return {
    facts: {
      samples: dataset.samples.length,
      snps: result.snpCount,
      populations: dataset.populations.names,
      groups: groups?.names ?? [],
      permutations,
      levels: FACTS.json(rows),
      phi_st: phis.ST,
      p_st: ps.ST ?? null,
    },
    views: [SHOWN.view({ id: 'amova.table', title: 'Analysis of molecular variance', caption }, shown), bars],
    methods: [
      {
        text: `The variance at ${counted(result.snpCount, 'SNP')} was split by AMOVA${design}${describeTest(permutations, context.seed)}.`,
        citations: ['excoffier1992'],
      },
    ],
    headlines: (groups ? (['ST', 'CT'] as const) : (['ST'] as const)).map((name) => ({
      label: `Φ${name}`,
      value: phis[name],
      decimals: 3,
    })),
  };
}
