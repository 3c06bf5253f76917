import { dataError } from '../../core/errors.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { grouped } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import { pairsOf, TERM, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf, MEASURES, type MeasureName } from '../../steps/pair-terms/method.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { describeWindows, gridOf, type WindowValues } from '../../steps/windows/parameters.ts';
import { scanWindows } from '../../steps/windows/scan.ts';
import { namedChromosomes, Track } from '../../steps/windows/track.ts';
import { HighestWindows, highestTable } from './highest.ts';
import sumsTask from './window-sums.task.ts';

const MOST_PAIRS_DRAWN = 10;
const COLUMNS = ['pop1', 'pop2', 'chrom', 'from', 'to', 'snps', 'fst'];
const WINDOWS: Output = {
  ending: '.fst-scan.tsv',
  kind: 'table',
  large: 'A larger --window-kb, or fewer populations by --pop, makes it smaller.',
  about: 'FST in each window',
  help: COLUMNS.join(' '),
};
export const FST_OUTPUTS = [
  WINDOWS,
  figureOutput('fst-scan.<pop1>-<pop2>', `FST along the genome, for the first ${MOST_PAIRS_DRAWN} pairs`),
];

/** A population's counts at a SNP, and what the kernel makes of them. */
export const POPULATION_SNP_BYTES = 104;

export interface Ordered {
  dataset: Dataset;
  survey: Survey;
}

export async function scanFst(
  context: ToolContext,
  ordered: Ordered,
  members: number[][],
  values: WindowValues & { measure: MeasureName },
): Promise<ToolResult> {
  const { measure, windowKb } = values;
  const { names } = ordered.dataset.populations;
  const pairs = pairsOf(names.length).map((pair) => pair.map((population) => names[population]));
  const file = context.outputs.create(WINDOWS);
  file.write(tableBytes([COLUMNS]));
  const named = namedChromosomes(ordered.survey.spans);
  const tracks = pairs.slice(0, MOST_PAIRS_DRAWN).map(() => new Track(named, 'highest'));
  const highest = new HighestWindows();
  const record = new Float64Array(TERM_COUNT);
  let windowCount = 0;
  await scanWindows(context, ordered, {
    task: sumsTask,
    setup: { members },
    grid: gridOf(values),
    sections: pairs.map((labels) => ({ file, labels })),
    sumCount: TERM_COUNT,
    snpBytes: names.length * POPULATION_SNP_BYTES,
    cells(pair, window, sums, at) {
      for (let term = 0; term < TERM_COUNT; term++) record[term] = sums[at + term];
      const fst = distanceOf(measure, record, true);
      if (pair === 0) windowCount++;
      if (pair < tracks.length) tracks[pair].add(window, fst);
      highest.add(pair, window, record[TERM.snps], fst);
      return [record[TERM.snps], fst];
    },
  });
  if (highest.windows.length === 0) {
    throw dataError(
      'No window holds a SNP that varies and is called in two populations, so FST is undefined everywhere.',
    );
  }
  describeWindows(context, values, windowCount);
  if (pairs.length > MOST_PAIRS_DRAWN) {
    context.say(
      'Note',
      `The first ${MOST_PAIRS_DRAWN} of ${grouped(pairs.length)} pairs are drawn. Choose others with --pop.`,
    );
  }

  const fileName = fileNamer();
  const figures = tracks.flatMap(
    (track, pair) =>
      track.view({
        id: `fst-scan.${fileName(pairs[pair].join('-'))}`,
        title: `${pairs[pair].join(' against ')}, in windows of ${windowKb} kb`,
        secondary: pair !== Math.min(highest.windows[0].section, tracks.length - 1),
        yLabel: MEASURES[measure].title,
      }) ?? [],
  );
  for (const figure of figures) await writeFigure(context, figure);
  const rows = highest.rows(pairs);
  return {
    facts: {
      snps: ordered.survey.snpCount,
      populations: names,
      windows: windowCount,
      highest: rowsAsFacts(COLUMNS, rows),
    },
    views: [...figures, highestTable('highest', 'Highest windows', COLUMNS, rows)],
  };
}
