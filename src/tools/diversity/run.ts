import { dataError } from '../../core/errors.ts';
import type { Window } from '../../core/genome/windows.ts';
import { emptyScreen } from '../../core/genotypes/frequency-screen.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import { type Cell, orNull, tableBytes } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { checkInbreeding, checkSingletons } from '../../steps/checks/frequencies.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { describeWindows, gridOf, type WindowValues } from '../../steps/windows/parameters.ts';
import { checkPairMemory, scanWindows } from '../../steps/windows/scan.ts';
import diversityTask from './diversity.task.ts';
import { perSite, SUM, SUM_COUNT, tajimaD } from './method.ts';
import { addRichness, emptyRichness } from './richness.method.ts';
import { RICHNESS_OUTPUTS, rarefactionSizes, reportRichness } from './richness.ts';
import { callableIn, invariantWindows, type Per, readCallable, scaleOf } from './scale.ts';
import { DiversityTracks, describeExtremes, MOST_DRAWN, PER_TEXT } from './views.ts';

export interface DiversityValues extends WindowValues {
  callable?: string;
  rarefy?: number;
}

const PLACE = ['chrom', 'from', 'to'];
const PI_VALUES = [
  'sites',
  'segregating',
  'differences',
  'comparisons',
  'pi',
  'theta_w',
  'tajima_d',
  'per',
  'theta_pi',
];
const DXY_VALUES = ['sites', 'differences', 'comparisons', 'dxy', 'per'];
const [PI_COLUMNS, DXY_COLUMNS] = [
  ['pop', ...PLACE, ...PI_VALUES],
  ['pop1', 'pop2', ...PLACE, ...DXY_VALUES],
];
const [PI_AT, TAJIMA_AT, DXY_AT] = [PI_VALUES.indexOf('pi'), PI_VALUES.indexOf('tajima_d'), DXY_VALUES.indexOf('dxy')];
const WIDER = 'A larger --window-kb makes it smaller.';
const PI: Output = {
  ending: '.pi.tsv',
  kind: 'table',
  about: "π, θ and Tajima's D in each window",
  help: PI_COLUMNS.join(' '),
  large: WIDER,
};
const DXY: Output = {
  ending: '.dxy.tsv',
  kind: 'table',
  about: 'dxy in each window',
  help: DXY_COLUMNS.join(' '),
  large: WIDER,
  when: 'data',
};
export const DIVERSITY_OUTPUTS = [
  PI,
  DXY,
  ...RICHNESS_OUTPUTS,
  figureOutput('pi.<pop>', `π along the genome, for the first ${MOST_DRAWN} populations`),
  figureOutput('tajima-d.<pop>', "Tajima's D likewise"),
  figureOutput('dxy.<pop1>-<pop2>', `dxy likewise, for the first ${MOST_DRAWN} pairs`),
];

const MOST_PAIRS_LISTED = 5000;
/** A population's counts at a SNP, in the kernel and out of it. */
const COUNT_BYTES = 48;

function piCells(sums: Float64Array, at: number, per: Per, callable?: number): Cell[] {
  const { sites, comparisons, value } = perSite(sums, at, callable);
  const ifAny = (total: number): number => (sites > 0 ? total : Number.NaN);
  const [thetaW, thetaPi] = [ifAny(sums[at + SUM.thetaW]), ifAny(sums[at + SUM.thetaPi])];
  return [
    sites,
    sums[at + SUM.segregating],
    sums[at + SUM.differences],
    comparisons,
    value,
    thetaW,
    tajimaD(sums, at),
    per,
    thetaPi,
  ];
}

function dxyCells(sums: Float64Array, at: number, per: Per, callable?: number): Cell[] {
  const { sites, comparisons, value } = perSite(sums, at, callable);
  return [sites, sums[at + SUM.differences], comparisons, value, per];
}

function checkUnplaced(context: ToolContext, { withoutPosition, snpCount }: Survey): void {
  if (withoutPosition === 0) return;
  const seen =
    withoutPosition === snpCount
      ? 'The SNPs have no positions.'
      : `${counted(withoutPosition, 'SNP has', 'SNPs have')} no position.`;
  context.check({
    code: 'no-positions',
    level: 'warning',
    seen,
    effect: 'They are in no window, and count only in the rows for ALL.',
  });
}

function checkTotals(
  context: ToolContext,
  names: readonly string[],
  pi: readonly Cell[][],
  screen: Float64Array,
): void {
  const uncalled = names.filter((_, population) => pi[population][PI_AT] === null);
  if (uncalled.length === names.length)
    throw dataError('No site has two called alleles in any population, so π is undefined.');
  if (uncalled.length > 0) {
    context.check({
      code: 'small-samples',
      level: 'warning',
      seen: `No site has two called alleles in ${firstFew(uncalled)}, so π is NA there.`,
    });
  }
  if (checkInbreeding(context, screen, names, "That lowers π and Watterson's θ, and raises Tajima's D.")) return;
  checkSingletons(context, screen, "Tajima's D and π per SNP are then too high, and Watterson's θ too low.");
}

/** All that `diversity` does with an opened data set. */
export async function runDiversity(context: ToolContext, input: Dataset, values: DiversityValues): Promise<ToolResult> {
  const { populations } = input;
  const { names } = populations;
  checkPairMemory(context, names.length);
  const pairs = pairsOf(names.length).map((pair) => pair.map((population) => names[population]));
  const [grid, sizes] = [gridOf(values), rarefactionSizes(populations, values.rarefy)];
  const callable = await readCallable(values.callable, input.plan.selection);
  const ordered = await inGenomeOrder(context, input, { shardable: true });
  const { survey } = ordered;
  const scale = scaleOf(context, survey, callable, input.plan.selection);
  const { regions } = scale;

  const tableOf = (output: Output, columns: string[]): OutputFile => {
    const file = context.outputs.create(output);
    file.write(tableBytes([columns]));
    return file;
  };
  const [piFile, dxyFile] = [tableOf(PI, PI_COLUMNS), pairs.length > 0 ? tableOf(DXY, DXY_COLUMNS) : undefined];
  const sections = [
    ...names.map((name) => ({ file: piFile, labels: [name] })),
    ...pairs.map((labels) => ({ file: dxyFile as OutputFile, labels })),
  ];
  const totals = new Float64Array(sections.length * SUM_COUNT);
  const [richness, screen] = [emptyRichness(names.length, sizes), emptyScreen(names.length)];
  const tracks = new DiversityTracks(survey.spans);
  let windowCount = 0;
  const cells = (section: number, window: Window, sums: Float64Array, at: number): Cell[] => {
    const isPair = section >= names.length;
    const row = (isPair ? dxyCells : piCells)(sums, at, scale.windows, callableIn(scale, window));
    if (section === 0) windowCount++;
    if (isPair) tracks.add('dxy', section - names.length, window, row[DXY_AT] as number);
    else {
      tracks.add('pi', section, window, row[PI_AT] as number);
      tracks.add('tajima-d', section, window, row[TAJIMA_AT] as number);
    }
    return row;
  };
  const whole = (section: number): Cell[] =>
    (section < names.length ? piCells : dxyCells)(totals, section * SUM_COUNT, scale.whole, scale.bases).map((cell) =>
      typeof cell === 'number' ? orNull(cell) : cell,
    );
  await scanWindows(context, ordered, {
    task: diversityTask,
    setup: { members: membersOf(populations), sizes, callable: regions },
    grid,
    sections,
    sumCount: SUM_COUNT,
    snpBytes: names.length * COUNT_BYTES,
    cells,
    addExtra({ total, once }, { first }) {
      addCounts(totals.subarray(first * SUM_COUNT), total);
      if (!once) return;
      addRichness(richness, once.richness);
      addCounts(screen, once.screen);
    },
    emptyWindows: regions && ((after, before) => invariantWindows(regions, grid, after, before)),
    lastRow: (section) => ['ALL', null, null, ...whole(section)],
  });

  const used = totals[SUM.rows];
  if (used === 0) throw dataError('--callable: none of the SNPs lies in its regions.', { parameter: 'callable' });
  if (regions) context.say('Left out', `${counted(survey.snpCount - used, 'site')} outside --callable`);
  else checkUnplaced(context, survey);
  const [pi, dxy] = [names.map((_, at) => whole(at)), pairs.map((_, at) => whole(names.length + at))];
  checkTotals(context, names, pi, screen);
  describeWindows(context, values, windowCount);
  const per = PER_TEXT[scale.whole];
  context.say(
    'Diversity',
    `π ${per} ${describeExtremes(
      names,
      pi.map((row) => row[PI_AT] as number),
      'in',
    )}.`,
  );
  const divergence = describeExtremes(
    pairs.map((pair) => pair.join(' and ')),
    dxy.map((row) => row[DXY_AT] as number),
    'between',
  );
  if (divergence) context.say('Divergence', `dxy ${per} ${divergence}.`);
  const rich = await reportRichness(context, populations, sizes, richness);

  const figures = tracks.views(names, pairs, values.windowKb, scale.windows);
  for (const figure of figures) await writeFigure(context, figure);
  const listed = pairs.length <= MOST_PAIRS_LISTED ? dxy.map((row, at) => [...pairs[at], ...row]) : [];
  const [richTable, ...richFigures] = rich.views as [TableView];
  const tables: TableView[] = [
    {
      kind: 'table',
      id: 'diversity.table',
      title: 'Diversity over the whole genome',
      columns: ['pop', 'samples', 'segregating', `pi_per_${scale.whole}`, 'tajima_d', 'private', 'richness'],
      rows: richTable.rows.map(([name, samples, ...rest], at) => [
        name,
        samples,
        pi[at][1],
        pi[at][PI_AT],
        pi[at][TAJIMA_AT],
        ...rest,
      ]),
    },
    {
      kind: 'table',
      id: 'dxy.table',
      title: 'Divergence over the whole genome',
      secondary: true,
      columns: ['pop1', 'pop2', `dxy_per_${scale.whole}`],
      rows: listed.map((row) => [row[0], row[1], row[2 + DXY_AT]]),
    },
  ];
  return {
    facts: {
      snps: used,
      populations: names,
      windows: windowCount,
      per: scale.whole,
      pi: rowsAsFacts(
        ['pop', ...PI_VALUES],
        pi.map((row, at) => [names[at], ...row]),
      ),
      dxy: rowsAsFacts(['pop1', 'pop2', ...DXY_VALUES], listed),
      ...rich.facts,
    },
    views: [...tables.filter(({ rows }) => rows.length > 0), ...figures, ...richFigures],
  };
}
