import { maxIndex, mean, sum } from 'd3-array';
import { kilobases } from '../../core/genome/kilobases.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { forTable } from '../../core/text/escape.ts';
import { counted, grouped, percent } from '../../core/text/phrases.ts';
import { writeRow } from '../../core/text/table.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import { checkCalls, checkDensity, checkDiploid } from './checks.ts';
import { type Found, findRuns, RUN_FIELDS } from './find.ts';
import { lengthOf, type RunRules } from './method.ts';
import { populationTable, runsView } from './views.ts';

const RUN_COLUMNS = ['sample', 'pop', 'chrom', 'from', 'to', 'snps', 'kb'];
const SAMPLE_COLUMNS = ['sample', 'pop', 'runs', 'kb', 'froh'];
const RUNS: Output = { ending: '.roh.tsv', kind: 'table', about: 'each run', help: RUN_COLUMNS.join(' '), large: true };
const SAMPLES: Output = {
  ending: '.froh.tsv',
  kind: 'table',
  about: "each sample's runs in all",
  help: SAMPLE_COLUMNS.join(' '),
};
export const ROH_OUTPUTS: Output[] = [
  RUNS,
  SAMPLES,
  { ...figureOutput('roh', 'the runs along the chromosomes, if there are any'), when: 'data' },
];

/** Writes both tables, and returns each sample's F_ROH. Lengths keep every base, where other numbers have six digits. */
function writeTables(
  context: ToolContext,
  { samples, populations }: Dataset,
  { chromosomes, runs }: Found,
  scanned: number,
): number[] {
  const [runFile, sampleFile] = [RUNS, SAMPLES].map((output) => context.outputs.create(output));
  const [runText, sampleText] = [new ByteWriter(), new ByteWriter()];
  const chromosomeCells = chromosomes.map(({ chrom }) => Buffer.from(forTable(chrom)));
  writeRow(runText, RUN_COLUMNS);
  writeRow(sampleText, SAMPLE_COLUMNS);
  const froh = samples.map(({ name }, sample) => {
    const [own, pop] = [runs[sample], populationOf(populations, sample) ?? null];
    let total = 0;
    const labels = Buffer.from(`${forTable(name)}\t${forTable(pop ?? 'NA')}\t`);
    for (let at = 0; at < own.length; at += RUN_FIELDS) {
      const length = lengthOf(own[at + 1], own[at + 2]);
      total += length;
      runText.bytes(labels).bytes(chromosomeCells[own[at]]);
      for (let field = 1; field < RUN_FIELDS; field++) runText.tab().integer(own[at + field]);
      runText.tab().fixed(kilobases(length), 3).newline();
    }
    if (runText.length > 1 << 16) runFile.write(runText.take());
    writeRow(sampleText, [name, pop, own.length / RUN_FIELDS, kilobases(total).toFixed(3), total / scanned]);
    return total / scanned;
  });
  runFile.write(runText.take());
  sampleFile.write(sampleText.take());
  return froh;
}

function describeFinding(
  { samples }: Dataset,
  froh: readonly number[],
  runCount: number,
  { leastLength, leastSnps }: RunRules,
): string {
  if (runCount === 0)
    return `No sample has a run of ${grouped(kilobases(leastLength))} kb and ${counted(leastSnps, 'SNP')} or more.`;
  const highest = maxIndex(froh);
  const where = `${counted(runCount, 'run')}, in ${grouped(froh.filter(Boolean).length)} of ${counted(samples.length, 'sample')}`;
  return `${where}, cover ${percent(mean(froh) as number)} of the scanned length on average, and most in ${samples[highest].name} (${percent(froh[highest])}).`;
}

export async function runRoh(context: ToolContext, input: Dataset, rules: RunRules): Promise<ToolResult> {
  const { dataset, survey } = await inGenomeOrder(context, input, { shardable: true });
  checkPositions(context, dataset, survey, 'left out');
  checkDiploid(survey, dataset);
  const found = await findRuns(context, dataset, survey, rules);
  checkDensity(context, survey, found, rules);
  checkCalls(context, dataset, survey, found, rules);

  const scanned = sum(found.chromosomes, ({ from, to }) => lengthOf(from, to));
  const froh = writeTables(context, dataset, found, scanned);
  const runCount = sum(found.runs, ({ length }) => length / RUN_FIELDS);
  const over = `${grouped(Math.round(kilobases(scanned)))} kb, from the first SNP to the last of ${counted(found.chromosomes.length, 'autosome')}`;
  context.say('Scanned', `${over}. F_ROH is a share of this.`);
  context.say('Runs', describeFinding(dataset, froh, runCount, rules));
  const [table, figure] = [populationTable(dataset, found, froh), runsView(dataset, found, froh)];
  if (figure) await writeFigure(context, figure);
  return {
    facts: {
      samples: froh.length,
      snps: sum(found.chromosomes, ({ snpCount }) => snpCount),
      chromosomes: found.chromosomes.length,
      scanned_kb: kilobases(scanned),
      runs: runCount,
      mean_froh: mean(froh) as number,
      populations: rowsAsFacts(table.columns, table.rows),
    },
    views: figure ? [table, figure] : [table],
  };
}
