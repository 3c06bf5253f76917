import { dataError } from '../../core/errors.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { TERM, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf } from '../../steps/pair-terms/method.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { gridOf, type WindowValues } from '../../steps/windows/parameters.ts';
import { scanWindows } from '../../steps/windows/scan.ts';
import { namedChromosomes, Track } from '../../steps/windows/track.ts';
import { HighestWindows, highestTable } from './highest.ts';
import { pbsOf } from './method.ts';
import { type Ordered, POPULATION_SNP_BYTES } from './scan.ts';
import sumsTask from './window-sums.task.ts';

const COLUMNS = ['pop', 'chrom', 'from', 'to', 'snps', 'pbs'];
const when = ({ pbs }: { pbs?: string[] }): boolean => pbs !== undefined;
const TABLE = {
  ending: '.pbs.tsv',
  kind: 'table',
  large: true,
  about: 'PBS in each window',
  help: `with --pbs: ${COLUMNS.join(' ')}`,
  when,
} satisfies Output<never>;
export const PBS_OUTPUTS = [
  TABLE,
  { ...figureOutput('pbs.<pop>', 'with --pbs, the PBS of each along the genome'), when },
];

/** The three sections hold the sums of the three pairs, and each writes the branch of one population. */
export async function scanPbs(
  context: ToolContext,
  ordered: Ordered,
  three: { name: string; members: number[] }[],
  values: WindowValues,
): Promise<ToolResult> {
  const names = three.map(({ name }) => name);
  const file = context.outputs.create(TABLE);
  file.write(tableBytes([COLUMNS]));
  const named = namedChromosomes(ordered.survey.spans);
  const tracks = names.map(() => new Track(named, 'highest'));
  const highest = new HighestWindows();
  await scanWindows(context, ordered, {
    task: sumsTask,
    setup: { members: three.map(({ members }) => members) },
    grid: gridOf(values),
    sections: names.map((name) => ({ file, labels: [name] })),
    sumCount: TERM_COUNT,
    snpBytes: names.length * POPULATION_SNP_BYTES,
    cells(population, window, sums) {
      const records = names.map((_, pair) => sums.subarray(pair * TERM_COUNT, (pair + 1) * TERM_COUNT));
      const snps = Math.min(...records.map((record) => record[TERM.snps]));
      const pbs = pbsOf(
        records.map((record) => distanceOf('latter', record, true)),
        population,
      );
      tracks[population].add(window, pbs);
      if (population === 0) highest.add(population, window, snps, pbs);
      return [snps, pbs];
    },
  });
  if (highest.windows.length === 0) {
    throw dataError(
      `No window has an FST for all three pairs of ${names.join(', ')}, so PBS is undefined everywhere.`,
      { parameter: 'pbs' },
    );
  }
  const [{ window, snps, value }] = highest.windows;
  const place = `${window.chrom}:${grouped(window.from)}-${grouped(window.to)} (${rounded(value, 3)}, from ${counted(snps, 'SNP')})`;
  context.say('PBS', `${names[0]} has changed most at ${place}; drift alone also makes peaks.`);

  const fileName = fileNamer();
  const figures = names.flatMap(
    (name, population) =>
      tracks[population].view({
        id: `pbs.${fileName(name)}`,
        title: `${name} against ${names.filter((other) => other !== name).join(' and ')}, in windows of ${values.windowKb} kb`,
        secondary: population > 0,
        yLabel: 'PBS',
      }) ?? [],
  );
  for (const figure of figures) await writeFigure(context, figure);
  const rows = highest.rows(names.map((name) => [name]));
  return {
    facts: { highest_pbs: rowsAsFacts(COLUMNS, rows) },
    views: [...figures, highestTable('highest-pbs', `Highest windows of ${names[0]}`, COLUMNS, rows)],
  };
}
