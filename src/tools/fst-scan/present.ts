import type { Method } from '../../core/references.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted, grouped, listed, percent, rounded } from '../../core/text/phrases.ts';
import type { GenomeView, TableView } from '../../figures/model.ts';
import { COLUMN, defineTableFile, type Table } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { MEASURES } from '../../steps/pair-terms/method.ts';
import { checkSingleSamples } from '../../steps/populations/compared.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { describeWindows, inWindows, WINDOW_COLUMNS } from '../../steps/windows/parameters.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import { ENOUGH_SNPS, type FstScan, MOST_DRAWN, type Scanned, type ScanOptions } from './analyse.ts';

const { pop, pop1, pop2, snps } = COLUMN;
const when = ({ pbs }: ScanOptions): boolean => pbs !== undefined;
export const SCAN_TABLES = {
  fst: defineTableFile(
    {
      ending: '.fst-scan.tsv',
      large: 'A larger --window-kb, or fewer populations by --pop, makes it smaller.',
      about: 'FST in each window',
    },
    { pop1, pop2, ...WINDOW_COLUMNS, snps, fst: { title: 'FST', decimals: 3 } },
  ),
  pbs: defineTableFile(
    { ending: '.pbs.tsv', large: true, about: 'PBS in each window', help: (names) => `with --pbs: ${names}`, when },
    { pop, ...WINDOW_COLUMNS, snps, pbs: { title: 'PBS', decimals: 3 } },
  ),
};
export const SCAN_OUTPUTS = [
  SCAN_TABLES.fst,
  figureOutput('fst-scan.<pop1>-<pop2>', `FST along the genome, for the first ${MOST_DRAWN} pairs`),
  SCAN_TABLES.pbs,
  { ...figureOutput('pbs.<pop>', 'with --pbs, the PBS of each along the genome'), when },
];

const highestRows = ({ highest, labels }: Scanned) =>
  highest.map(({ section, window: { chrom, from, to }, snps, value }) => [
    ...labels[section],
    chrom,
    from,
    to,
    snps,
    value,
  ]);

/** The value leads on screen, where long names would push it out of view. */
function highestTable(table: Table, id: string, title: string, scanned: Scanned): TableView {
  const lastFirst = <T>(cells: readonly T[]): T[] => [...cells.slice(-1), ...cells.slice(0, -1)];
  const among = scanned.highest[0].snps < ENOUGH_SNPS ? '' : ` Only those of ${ENOUGH_SNPS} or more are ranked.`;
  const caption = `Windows with few SNPs reach high values by chance.${among}`;
  const view = table.view({ id, title, caption }, highestRows(scanned).map(lastFirst));
  return { ...view, columns: lastFirst(table.names), headings: lastFirst(table.headings) };
}

async function draw(
  context: ToolContext,
  options: ScanOptions,
  { tracks, labels, highest }: Scanned,
  id: string,
  yLabel: string,
  titleOf: (names: string[]) => string,
): Promise<GenomeView[]> {
  const fileName = fileNamer();
  const figures = tracks.flatMap(
    (track, at) =>
      track.view({
        id: `${id}.${fileName(labels[at].join('-'))}`,
        title: `${titleOf(labels[at])}, in windows of ${options.windowKb} kb`,
        secondary: at !== Math.min(highest[0].section, tracks.length - 1),
        yLabel,
      }) ?? [],
  );
  for (const figure of figures) await writeFigure(context, figure);
  return figures;
}

export async function presentScan(context: ToolContext, result: FstScan, options: ScanOptions): Promise<ToolResult> {
  const { dataset, survey, fst } = result;
  const { title: measure, citation } = MEASURES[options.measure];
  checkSingleSamples(context, dataset.populations);
  checkPositions(context, dataset, survey, 'left out');
  describeWindows(context, options, fst.windowCount);
  if (fst.sparseShare > 0.5) {
    context.check({
      code: 'sparse-snps',
      level: 'warning',
      seen: `${percent(fst.sparseShare)} of the SNPs lie in windows of fewer than ${ENOUGH_SNPS}.`,
      effect: `Such windows reach high values by chance, so ${fst.highest[0].snps < ENOUGH_SNPS ? 'the highest mean little' : 'they are not ranked, and their peaks in the figure mean little'}.`,
      advice: 'Test single SNPs with peas outliers, or give a larger --window-kb.',
    });
  }
  if (fst.labels.length > MOST_DRAWN)
    context.say(
      'Note',
      `The first ${MOST_DRAWN} of ${grouped(fst.labels.length)} pairs are drawn. Choose others with --pop.`,
    );

  const views = [
    ...(await draw(context, options, fst, 'fst-scan', measure, (pair) => pair.join(' against '))),
    highestTable(SCAN_TABLES.fst, 'highest', 'Highest windows', fst),
  ];
  const facts = {
    snps: survey.snpCount,
    populations: dataset.populations.names,
    windows: fst.windowCount,
    highest: SCAN_TABLES.fst.json(highestRows(fst)),
  };
  const placed = counted(survey.snpCount - survey.withoutPosition, 'SNP');
  const methods: Method[] = [
    {
      text: `${measure} was computed for each pair of populations from ${placed} ${inWindows(options)}, as a ratio of sums over SNPs.`,
      citations: [citation],
    },
  ];
  const headlines = [{ label: 'Highest FST of a window', value: fst.highest[0].value, decimals: 3 }];
  return { facts, views, methods, headlines };
}

/** Puts the PBS before what `presentScan` gave. */
export async function presentPbs(
  context: ToolContext,
  pbs: Scanned,
  options: ScanOptions,
  { facts, views, methods = [], headlines = [] }: ToolResult,
): Promise<ToolResult> {
  const [three, [{ window, snps, value }]] = [pbs.labels.flat(), pbs.highest];
  const place = `${window.chrom}:${grouped(window.from)}-${grouped(window.to)} (${rounded(value, 3)}, from ${counted(snps, 'SNP')})`;
  context.say('PBS', `${three[0]} has changed most at ${place}; drift alone also makes peaks.`);
  return {
    facts: { ...facts, highest_pbs: SCAN_TABLES.pbs.json(highestRows(pbs)) },
    views: [
      ...(await draw(
        context,
        options,
        pbs,
        'pbs',
        'PBS',
        ([name]) => `${name} against ${listed(three.filter((other) => other !== name))}`,
      )),
      highestTable(SCAN_TABLES.pbs, 'highest-pbs', `Highest windows of ${three[0]}`, pbs),
      ...views.map((view) => ({ ...view, secondary: true })),
    ],
    methods: [
      ...methods,
      {
        text: `The population branch statistic of ${listed(three)} was computed in the same windows from Hudson's FST.`,
        citations: ['yi2010'],
      },
    ],
    headlines: [...headlines, { label: 'Highest PBS of a window', value, decimals: 3 }],
  };
}
