import { WindowJoiner, type WindowSums } from '../../core/genome/window-sums.ts';
import type { Window, WindowGrid } from '../../core/genome/windows.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { writeRow } from '../../core/text/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { scan } from '../../jobs/data/scan.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import { pairsOf, TERM, TERM_COUNT } from '../pop-dist/kernel.ts';
import { distanceOf, type MeasureName } from '../pop-dist/method.ts';
import { comparedPopulations } from '../pop-dist/populations.ts';
import sumsTask from './window-sums.task.ts';

export const SCAN_COLUMNS = ['pop1', 'pop2', 'chrom', 'from', 'to', 'snps', 'fst'];
export const WINDOWS: Output = {
  ending: '.fst-scan.tsv',
  kind: 'table',
  large: true,
  about: 'FST in each window',
  help: SCAN_COLUMNS.join(' '),
};

export interface ScannedWindow extends Window {
  pair: number;
  snps: number;
  /** NaN where no SNP varies. */
  fst: number;
}

export interface ScanPlan {
  measure: MeasureName;
  grid: WindowGrid;
}

/** Writes the table of windows, and shows each to `visit` in genome order. Returns the number of SNPs. */
export async function scanWindows(
  context: ToolContext,
  input: Dataset,
  plan: ScanPlan,
  visit: (window: ScannedWindow) => void,
): Promise<number> {
  const { names } = input.populations;
  const members = comparedPopulations(context, input.populations);
  const { dataset, survey } = await inGenomeOrder(context, input, { shardable: true });
  checkPositions(context, dataset, survey, 'left out');

  const file = context.outputs.create(WINDOWS);
  file.write(`${SCAN_COLUMNS.join('\t')}\n`);
  const table = new SectionedFile(context, file);
  const pairs = pairsOf(names.length);
  const writers = pairs.map(() => new ByteWriter(256));
  const joiner = new WindowJoiner(({ chrom, from, to }, sums) => {
    pairs.forEach(([first, second], pair) => {
      const record = sums.subarray(pair * TERM_COUNT, (pair + 1) * TERM_COUNT);
      const [snps, fst] = [record[TERM.snps], distanceOf(plan.measure, record, true)];
      writeRow(writers[pair], [names[first], names[second], chrom, from, to, snps, fst]);
      visit({ pair, chrom, from, to, snps, fst });
    });
  });
  const merge = (part?: WindowSums): void => {
    if (part) joiner.add(part);
    else joiner.finish();
    table.append(writers.map((writer) => writer.take()));
  };
  const setup = { members, grid: plan.grid };
  await scan(context, dataset, sumsTask, setup, merge, { label: 'Scanning', shardable: true });
  merge();
  await table.finish();
  return survey.snpCount;
}
