import { dataError } from '../../core/errors.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { counted } from '../../core/text/phrases.ts';
import { writeRow } from '../../core/text/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { scan } from '../../jobs/data/scan.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import { pairsOf, TERM, TERM_COUNT } from '../pop-dist/kernel.ts';
import { distanceOf, type MeasureName } from '../pop-dist/method.ts';
import { comparedPopulations } from '../pop-dist/populations.ts';
import sumsTask, { type Window, type WindowSums } from './window-sums.task.ts';

export const SCAN_COLUMNS = ['pop1', 'pop2', 'chrom', 'from', 'to', 'snps', 'fst'];
export const WINDOWS: Output = {
  ending: '.fst-scan.tsv',
  kind: 'table',
  about: 'FST in each window',
  help: SCAN_COLUMNS.join(' '),
};

export interface ScannedWindow {
  pair: number;
  chrom: string;
  from: number;
  to: number;
  snps: number;
  /** NaN where no SNP varies. */
  fst: number;
}

export interface ScanPlan {
  measure: MeasureName;
  /** In base pairs. */
  size: number;
  step: number;
}

type OpenWindow = Window & { sums: Float64Array };

/** Joins the parts of windows that straddle chunks, and hands each on when no later SNP can fall into it. */
function windowJoiner({ size, step }: ScanPlan, close: (window: OpenWindow) => void): (part?: WindowSums) => void {
  const open = new Map<string, OpenWindow>();
  return (part) => {
    part?.windows.forEach((window, index) => {
      const length = part.sums.length / part.windows.length;
      const sums = part.sums.subarray(index * length, (index + 1) * length);
      const key = `${window.index} ${chromosomeKey(window.chrom)}`;
      const known = open.get(key);
      if (known) addCounts(known.sums, sums);
      else open.set(key, { ...window, sums });
    });
    for (const [key, window] of open) {
      if (
        part &&
        chromosomeKey(window.chrom) === chromosomeKey(part.last.chrom) &&
        window.index * step + size >= part.last.pos
      )
        break;
      close(window);
      open.delete(key);
    }
  };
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
  if (survey.withoutPosition === survey.snpCount)
    throw dataError('A scan along the genome needs positions, and these SNPs have none.');
  if (survey.withoutPosition > 0)
    context.say('Left out', `${counted(survey.withoutPosition, 'SNP')} without a position`);

  const file = context.outputs.create(WINDOWS);
  file.write(`${SCAN_COLUMNS.join('\t')}\n`);
  const table = new SectionedFile(context, file);
  const pairs = pairsOf(names.length);
  const writers = pairs.map(() => new ByteWriter(256));
  const join = windowJoiner(plan, ({ chrom, index, sums }) => {
    const [from, to] = [index * plan.step + 1, index * plan.step + plan.size];
    pairs.forEach(([first, second], pair) => {
      const record = sums.subarray(pair * TERM_COUNT, (pair + 1) * TERM_COUNT);
      const [snps, fst] = [record[TERM.snps], distanceOf(plan.measure, record, true)];
      writeRow(writers[pair], [names[first], names[second], chrom, from, to, snps, fst]);
      visit({ pair, chrom, from, to, snps, fst });
    });
  });
  const merge = (part?: WindowSums): void => {
    join(part);
    table.append(writers.map((writer) => writer.take()));
  };
  const setup = { members, size: plan.size, step: plan.step };
  await scan(context, dataset, sumsTask, setup, merge, { label: 'Scanning', shardable: true });
  merge();
  await table.finish();
  return survey.snpCount;
}
