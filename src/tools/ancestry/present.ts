import { populationOf } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { counted, rounded } from '../../core/text/phrases.ts';
import { writeRow } from '../../core/text/table.ts';
import { clusterOwners } from '../../figures/clusters.ts';
import type { BarsView, CurvesView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { MOST_TESTED } from '../../steps/components/tracy-widom.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { describeUsable, SNP_COLUMNS, sayUsable, writeSnpRows } from '../../steps/structure/present.ts';
import type { Ancestry } from './analyse.ts';
import { type AncestrySetting, checkAncestry } from './checks.ts';
import { parseKs } from './parameters.ts';
import type { Solution } from './solutions.ts';

const k = 'Clusters (K)';
const SHARES = defineTableFile(
  { ending: '.ancestry.tsv', about: "each sample's share from each cluster" },
  { k, sample: COLUMN.sample, pop: COLUMN.pop, cluster: 'Cluster', share: { title: 'Share', decimals: 3 } },
);
const FITS = defineTableFile(
  { ending: '.ancestry-fit.tsv', about: 'how well each K fits' },
  {
    k,
    loglik: { title: 'Log-likelihood', decimals: 0 },
    starts: 'Starts',
    agreeing: 'Starts that agree',
    cv_error: { title: 'Cross-validation error', decimals: 4 },
  },
);
const SNPS = defineTableFile(
  {
    ending: '.ancestry-snps.tsv',
    about: 'the SNPs of the .P files',
    help: (names) => `${names}, for each row of the .P files`,
  },
  SNP_COLUMNS,
);
const sharesFile = (k: number | string): Output => ({
  ending: `.${k}.Q`,
  kind: 'other',
  about: 'the shares, as ADMIXTURE writes them',
});
const frequenciesFile = (k: number | string): Output => ({
  ending: `.${k}.P`,
  kind: 'other',
  about: "each cluster's frequency of a2, likewise",
});
const barsFile = (k: number | string): Output => figureOutput(`ancestry-k${k}`, 'the shares as stacked bars');

type Asked = { k?: string; cv?: number };

const forEachK = (output: (k: number | string) => Output): Output<Asked> => ({
  ...output('<K>'),
  endings: ({ k }) => (k === undefined ? [] : parseKs(k).map((each) => output(each).ending)),
});

export const ANCESTRY_OUTPUTS: Output<Asked>[] = [
  SHARES,
  FITS,
  forEachK(sharesFile),
  forEachK(frequenciesFile),
  SNPS,
  forEachK(barsFile),
  {
    ...figureOutput('ancestry-cv', 'the cross-validation error against K'),
    when: ({ k, cv }) => k !== undefined && cv !== 0 && parseKs(k).length > 1,
  },
];

const ROWS_PER_WRITE = 1 << 15;

/** Numbers from 0 to 1 with six decimals and spaces between them, a row for each entry of the columns. */
async function writeMatrix(context: ToolContext, output: Output, columns: readonly ArrayLike<number>[]): Promise<void> {
  const [file, writer] = [context.outputs.create(output), new ByteWriter()];
  const rowCount = columns[0].length;
  for (let row = 0; row < rowCount; row++) {
    for (let column = 0; column < columns.length; column++) {
      // 0.5 is written as 10500000, which then loses its first digit to make room for the point.
      const start = writer.length;
      const bytes = writer.integer(1e7 + Math.round(columns[column][row] * 1e6)).reserve(1);
      bytes[start] = bytes[start + 1];
      bytes[start + 1] = '.'.charCodeAt(0);
      writer.text(column + 1 < columns.length ? ' ' : '\n');
    }
    if (row % ROWS_PER_WRITE < ROWS_PER_WRITE - 1) continue;
    file.write(writer.take());
    await context.progress(`Writing ${output.ending}`, row / rowCount);
  }
  file.write(writer.take());
}

async function writeSolutions(context: ToolContext, { usable, placed, solutions, starts }: Ancestry): Promise<void> {
  const rows = solutions.flatMap(({ clusters, shares }) =>
    usable.samples.flatMap(({ name }, at) => {
      const pop = populationOf(usable.populations, at) ?? null;
      return shares.map((own, cluster) => [clusters, name, pop, cluster + 1, placed.has(at) ? own[at] : null]);
    }),
  );
  SHARES.write(context.outputs, rows);
  const writer = new ByteWriter();
  writeRow(writer, FITS.names);
  for (const { clusters, logLikelihood, agreeing, cvError } of solutions) {
    // The usual six digits would hide the differences between fits.
    writeRow(writer.integer(clusters).tab().text(logLikelihood.toFixed(1)).tab(), [starts, agreeing, cvError]);
  }
  context.outputs.write(FITS, writer.take());
  for (const { clusters, shares, frequencies } of solutions) {
    const known = shares.map((own) => own.map((share, sample) => (placed.has(sample) ? share : 1 / clusters)));
    await writeMatrix(context, sharesFile(clusters), known);
    await writeMatrix(context, frequenciesFile(clusters), frequencies);
  }
  await writeSnpRows(context, context.outputs.create(SNPS), SNPS, usable);
}

/**
 * Within a population, its own main cluster leads, and falls from left to right; samples that are mostly of another
 * cluster follow, cluster by cluster.
 */
function sortedWithin(members: readonly number[], shares: readonly Float64Array[]): number[] {
  const totals = shares.map((cluster) => members.reduce((sum, sample) => sum + cluster[sample], 0));
  const ranked = [...shares.keys()].sort((a, b) => totals[b] - totals[a]).map((cluster) => shares[cluster]);
  const keyed = members.map((sample) => {
    const own = ranked.map((cluster) => cluster[sample]);
    return { sample, main: own.indexOf(Math.max(...own)), share: Math.max(...own) };
  });
  return keyed.sort((a, b) => a.main - b.main || b.share - a.share).map(({ sample }) => sample);
}

function ancestryBars({ usable, placed, solutions, lowest }: Ancestry, solution: Solution): BarsView {
  const [{ samples, populations }, { clusters, shares }] = [usable, solution];
  // Samples without a population come last.
  const groups = [...populations.names, undefined].map((): number[] => []);
  for (const sample of placed) groups.at(populations.ofSample[sample])?.push(sample);
  return {
    kind: 'bars',
    id: `ancestry-k${clusters}`,
    title: `Ancestry proportions, K = ${clusters}`,
    caption: 'Each bar is a sample, divided among the clusters. A cluster keeps its colour from one K to the next.',
    xLabel: populations.labelled ? 'Samples, by population' : 'Samples',
    yLabel: 'Share of ancestry',
    parts: shares.map((_, cluster) => `Cluster ${cluster + 1}`),
    bars: groups
      .flatMap((members) => sortedWithin(members, shares))
      .map((sample) => ({
        name: samples[sample].name,
        group: populations.labelled ? (populationOf(populations, sample) ?? null) : undefined,
        values: shares.map((cluster) => Number(cluster[sample].toFixed(4))),
      })),
    secondary: solution !== (lowest ?? solutions.at(-1)),
  };
}

function errorCurve({ solutions }: Ancestry, k: number): CurvesView {
  return {
    kind: 'curves',
    id: 'ancestry-cv',
    title: 'Cross-validation error',
    caption: 'The K with the lowest error predicts hidden calls best. That need not be a number of real populations.',
    closeUp: true,
    marked: { x: k, label: `Lowest at K = ${k}` },
    xLabel: 'Number of clusters (K)',
    yLabel: 'Cross-validation error',
    series: [
      { name: 'Cross-validation error', points: solutions.map(({ clusters, cvError }) => [clusters, cvError ?? 0]) },
    ],
  };
}

function methods({ usable, k, starts, cv, seed, tracyWidom }: Ancestry): Method[] {
  const validated = cv > 0 ? `, and its error was measured by ${cv}-fold cross-validation` : '';
  const model = `Ancestry proportions were estimated for K = ${String(k).replaceAll('-', ' to ').replace(/,\s*/g, ', ')} by maximum likelihood under the model of ADMIXTURE, from ${describeUsable(usable)}.`;
  const fits = `For each K the best fit of ${counted(starts, 'start')} was kept${validated} (seed ${seed}).`;
  const texts: Method[] = [
    { text: model, citations: ['alexander2009'] },
    { text: fits, citations: [] },
  ];
  const test =
    'K was also taken as one more than the number of principal components that passed the Tracy-Widom test at 0.01.';
  return tracyWidom ? [...texts, { text: test, citations: ['patterson2006'] }] : texts;
}

export async function presentAncestry(
  context: ToolContext,
  result: Ancestry,
  setting: AncestrySetting = {},
): Promise<ToolResult> {
  const { usable, starts, cv, seed, solutions, lowest, tracyWidom } = result;
  sayUsable(context, 'Ancestry on', usable);
  const effort = `${counted(starts, 'start')} each${cv > 0 ? `, ${cv}-fold cross-validation` : ''}`;
  context.say(setting.amongOthers ? 'Ancestry' : 'Fitted', `K = ${result.k}, ${effort}, seed ${seed}`);
  if (lowest) {
    const atLargest = lowest === solutions.at(-1) && ', the largest tried, so it may fall further';
    const atSmallest =
      lowest === solutions[0] && lowest.clusters > 1 && ', the smallest tried, so a smaller K may be as good';
    context.say('Lowest error', `${rounded(lowest.cvError)} at K = ${lowest.clusters}${atLargest || atSmallest || ''}`);
  }
  if (tracyWidom)
    context.say(
      'Tracy-Widom',
      `K = ${tracyWidom}${tracyWidom > MOST_TESTED ? ' or more' : ''}, as ${counted(tracyWidom - 1, 'axis of a PCA stands', 'axes of a PCA stand')} above the noise`,
    );
  checkAncestry(context, result, setting);

  await writeSolutions(context, result);
  const bars = solutions.map((each) => ancestryBars(result, each));
  const owners = clusterOwners(bars);
  const figures = [
    ...bars.map((view) => ({ ...view, owners })),
    ...(lowest ? [errorCurve(result, lowest.clusters)] : []),
  ];
  for (const figure of figures) await writeFigure(context, figure);
  const fits = solutions.map((fit) => [fit.clusters, fit.logLikelihood, starts, fit.agreeing, fit.cvError]);
  const shown = fits.map((row) => row.with(1, Math.round(row[1] ?? 0)));
  const caption = 'Agreeing starts came within 1 of the best log-likelihood.';
  const best = lowest?.clusters ?? null;
  return {
    facts: {
      samples: usable.samples.length,
      snps: usable.file.snpCount,
      fits: FITS.json(fits),
      lowest_error_k: best,
      k_tracy_widom: tracyWidom,
    },
    views: [FITS.view({ id: 'ancestry-fit', title: 'The fit of each K', caption }, shown), ...figures],
    methods: methods(result),
    headlines: [
      { label: 'K with the lowest error', value: best, decimals: 0 },
      { label: 'K by Tracy-Widom', value: tracyWidom, decimals: 0 },
    ],
  };
}
