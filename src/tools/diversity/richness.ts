import { least, max, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { counted, grouped, percent, rounded } from '../../core/text/phrases.ts';
import { type Cell, orNull, tableBytes } from '../../core/text/table.ts';
import type { BarsView, TableView } from '../../figures/model.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { addRichness, emptyRichness, type RichnessSums } from './richness.method.ts';
import richnessTask from './richness.task.ts';

const COLUMNS = ['pop', 'samples', 'private', 'richness'];
const TABLE: Output = {
  ending: '.richness.tsv',
  kind: 'table',
  about: 'private alleles and allelic richness',
  help: COLUMNS.join(' '),
};
export const RICHNESS_OUTPUTS: Output[] = [
  TABLE,
  { ...figureOutput('private-alleles', 'private alleles, of two or more populations'), when: 'data' },
];

const UNEQUAL_RATIO = 2;
const FEW_COMPLETE = 0.1;

/** The numbers of alleles to draw, of which the first that any SNP allows is used. Only the calls show haploids. */
export function rarefactionSizes(populations: Populations, rarefy?: number): number[] {
  const members = membersOf(populations);
  const smallest = least(members.keys(), (population) => members[population].length) as number;
  const { length } = members[smallest];
  if (rarefy === undefined) return [2 * length, length];
  if (rarefy <= 2 * length) return [rarefy];
  const has = `${populations.names[smallest]} has at most ${counted(2 * length, 'allele')}`;
  throw dataError(`Too few samples for --rarefy ${rarefy}: ${has}. Give fewer, or leave it out with --pop.`, {
    parameter: 'rarefy',
  });
}

function checkRichness(job: Job, byFewest: Float64Array, size: number, samples: readonly number[]): void {
  const snpsWith = (alleles: number): number => sum(byFewest.subarray(alleles));
  const [all, used] = [snpsWith(0), snpsWith(size)];
  if (used < FEW_COMPLETE * all) {
    let half = size;
    while (half > 1 && snpsWith(half) < snpsWith(2) / 2) half--;
    const better =
      snpsWith(2) > used && half < size
        ? `peas diversity --rarefy ${half} uses ${percent(snpsWith(half) / all)} of them.`
        : undefined;
    job.check({
      code: 'few-complete-snps',
      level: 'warning',
      seen: `${used > 0 ? `Only ${grouped(used)}` : 'None'} of ${counted(all, 'site')} have ${counted(size, 'called allele')} in every population.`,
      effect: used === 0 ? 'Allelic richness is NA.' : 'Allelic richness rests on these alone.',
      advice: better ?? 'Leave out the populations with few calls, with --pop.',
    });
  }
  if (size < 2) {
    const seen = 'The smallest population has one allele to draw, so allelic richness is 1 everywhere.';
    job.check({ code: 'small-samples', level: 'warning', seen, advice: 'Leave it out with --pop.' });
  }
  const [few, many] = [least(samples) as number, max(samples) as number];
  if (many < UNEQUAL_RATIO * few) return;
  job.check({
    code: 'unequal-samples',
    level: 'note',
    seen: `The populations have from ${grouped(few)} to ${grouped(many)} samples.`,
    effect: 'A larger sample has more private alleles for that reason alone; allelic richness allows for size.',
  });
}

/** Writes the table and the figure. The first view is the table, with a row for each population. */
export async function reportRichness(
  context: ToolContext,
  populations: Populations,
  sizes: readonly number[],
  { byFewest, privateAlleles, alleles }: RichnessSums,
): Promise<ToolResult> {
  const { names } = populations;
  const samples = membersOf(populations).map(({ length }) => length);
  const chosen = Math.max(
    0,
    sizes.findIndex((size) => sum(byFewest.subarray(size)) > 0),
  );
  const size = sizes[chosen];
  const [snps, calledInAll] = [size, 1].map((fewest) => sum(byFewest.subarray(fewest)));
  const hasPrivate = names.length > 1 && calledInAll > 0;
  const rows = names.map((name, at): Cell[] => [
    name,
    samples[at],
    hasPrivate ? privateAlleles[at] : null,
    orNull(alleles[chosen][at] / snps),
  ]);
  context.outputs.write(TABLE, tableBytes([COLUMNS, ...rows]));
  checkRichness(context, byFewest, size, samples);
  if (snps > 0) {
    const richness = rows.map((row) => row[3] as number);
    const [lowest, highest] = [Math.min(...richness), Math.max(...richness)];
    const of = (value: number): string => `${rounded(value)} (${names[richness.indexOf(value)]})`;
    const range = lowest === highest ? rounded(lowest) : `from ${of(lowest)} to ${of(highest)}`;
    context.say('Richness', `${range} alleles a site in a draw of ${grouped(size)}, over ${counted(snps, 'site')}`);
  }

  const table: TableView = {
    kind: 'table',
    id: 'richness.table',
    title: 'Private alleles and allelic richness',
    secondary: true,
    columns: COLUMNS,
    rows,
  };
  const bars: BarsView = {
    kind: 'bars',
    id: 'private-alleles',
    title: 'Private alleles',
    caption: `Seen in one population only, at the ${counted(calledInAll, 'site')} called in all. Larger samples have more.`,
    secondary: true,
    xLabel: 'Population',
    yLabel: 'Alleles',
    bars: names.map((name, at) => ({ name, group: name, values: [privateAlleles[at]] })),
  };
  if (hasPrivate) await writeFigure(context, bars);
  return {
    facts: { richness: rowsAsFacts(COLUMNS, rows), rarefied_to: size, richness_snps: snps },
    views: hasPrivate ? [table, bars] : [table],
  };
}

/** Private alleles and richness alone, in one pass that needs no positions. */
export async function runRichness(
  context: ToolContext,
  dataset: Dataset,
  { rarefy }: { rarefy?: number } = {},
): Promise<ToolResult> {
  const { populations } = dataset;
  const sizes = rarefactionSizes(populations, rarefy);
  const sums = emptyRichness(populations.names.length, sizes);
  const setup = { members: membersOf(populations), sizes };
  await scan(context, dataset, richnessTask, setup, (part) => addRichness(sums, part), {
    label: 'Counting private alleles',
  });
  return reportRichness(context, populations, sizes, sums);
}
