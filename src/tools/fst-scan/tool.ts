import { dataError } from '../../core/errors.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted } from '../../core/text/phrases.ts';
import type { GenomeView } from '../../figures/model.ts';
import { defineTool, rowsAsFacts } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { checkStep, gridOf, windowParameters } from '../../steps/windows/parameters.ts';
import { pairsOf } from '../pop-dist/kernel.ts';
import { MEASURES } from '../pop-dist/method.ts';
import { SCAN_COLUMNS, scanWindows, WINDOWS } from './scan.ts';
import { ScanSummary } from './summary.ts';

const MOST_PAIRS_DRAWN = 10;

/** FST leads on screen, where long names would push it out of view. */
function lastFirst<T>(cells: readonly T[]): T[] {
  return [...cells.slice(-1), ...cells.slice(0, -1)];
}

export default defineTool({
  name: 'fst-scan',
  title: 'FST scan',
  purpose: 'FST in windows along the genome',
  group: 'Along the genome',
  rank: 3,
  keywords: ['fst-window-size', 'weir-fst-pop', 'selection', 'sweep', 'sliding window', 'manhattan', 'outlier'],
  input: 'genotypes',
  parameters: {
    ...windowParameters,
    measure: {
      kind: 'choice',
      choices: ['fst-wc', 'fst', 'latter'],
      default: 'fst-wc',
      label: 'Measure',
      help: "FST by Weir & Cockerham, by Weir & Hill, or Latter's F*ST, which is Hudson's estimator.",
    },
  },
  example: 'fst-scan CEU.txt YRI.txt --window-kb 50 --step-kb 10 --out out/scan',
  outputs: [
    WINDOWS,
    figureOutput('fst-scan.<pop1>-<pop2>', `FST along the genome, for the first ${MOST_PAIRS_DRAWN} pairs`),
  ],
  check: (values) => checkStep(values),
  shardableStages: () => 2,
  async run(context, values) {
    const { measure, windowKb, stepKb = windowKb } = values;
    const dataset = await openDataset(context, values);
    const { names } = dataset.populations;
    const pairs = pairsOf(names.length).map((pair) => pair.map((population) => names[population]));
    const summary = new ScanSummary(Math.min(pairs.length, MOST_PAIRS_DRAWN));
    const plan = { measure, grid: gridOf(values) };
    const snpCount = await scanWindows(context, dataset, plan, (window) => summary.add(window));
    if (summary.highest.length === 0) {
      throw dataError(
        'No window holds a SNP that varies and is called in two populations, so FST is undefined everywhere.',
      );
    }
    context.say('Windows', `${counted(summary.windowCount, 'window')} of ${windowKb} kb with SNPs, every ${stepKb} kb`);
    if (stepKb > windowKb) context.warn('The step is longer than the window, so SNPs between windows are not used.');
    if (pairs.length > MOST_PAIRS_DRAWN) {
      context.say(
        'Note',
        `The first ${MOST_PAIRS_DRAWN} of ${pairs.length} pairs are drawn. Choose others with --pop.`,
      );
    }

    const { title } = MEASURES[measure];
    const fileName = fileNamer();
    const tracks = summary.tracks
      .map(
        (track, pair): GenomeView => ({
          kind: 'genome',
          id: `fst-scan.${fileName(pairs[pair].join('-'))}`,
          title: `${pairs[pair].join(' against ')}, in windows of ${windowKb} kb`,
          caption: track.isThinned ? 'Of neighbouring windows, the highest is drawn.' : undefined,
          secondary: pair !== Math.min(summary.highest[0].pair, summary.tracks.length - 1),
          yLabel: title,
          chromosomes: track.series(),
        }),
      )
      .filter(({ chromosomes }) => chromosomes.length > 0);
    for (const track of tracks) await writeFigure(context, track);
    const rows = summary.highest.map(({ pair, chrom, from, to, snps, fst }) => [
      ...pairs[pair],
      chrom,
      from,
      to,
      snps,
      fst,
    ]);
    const caption = 'Windows with few SNPs reach high values by chance.';
    return {
      facts: {
        snps: snpCount,
        populations: names,
        windows: summary.windowCount,
        highest: rowsAsFacts(SCAN_COLUMNS, rows),
      },
      views: [
        ...tracks,
        {
          kind: 'table',
          id: 'highest',
          title: 'Highest windows',
          caption,
          columns: lastFirst(SCAN_COLUMNS),
          rows: rows.map(lastFirst),
        },
      ],
    };
  },
});
