import { dataError } from '../../core/errors.ts';
import { distanceKm } from '../../core/genotypes/coordinates.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import {
  fillSquareRows,
  pairCount,
  pairIndex,
  sharedTriangle,
  type Triangle,
  triangleBytes,
} from '../../core/matrices/triangle.ts';
import { drawDistinct, randomStream } from '../../core/resampling/random.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import { tableBytes, writeRow } from '../../core/text/table.ts';
import type { ScatterView } from '../../figures/model.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import { permutationTest } from '../../jobs/permutations.ts';
import { alleleSharing } from '../../steps/allele-sharing/allele-sharing.ts';
import { pairMemoryBytes } from '../../steps/allele-sharing/kernel.ts';
import { pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf } from '../../steps/pair-terms/method.ts';
import { describeP, SIGNIFICANT } from '../../steps/populations/permutations.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import permutationsTask from './mantel-permutations.task.ts';
import { type Correlation, correlation, linearisedFst, type MantelData } from './method.ts';
import termsTask from './pair-terms.task.ts';
import { type Level, NOUNS, type Places, placesOf } from './places.ts';

const COLUMNS = ['name1', 'name2', 'km', 'genetic'];
const TABLE: Output = {
  ending: '.mantel.tsv',
  kind: 'table',
  about: 'both distances of each pair',
  help: COLUMNS.join(' '),
  large: true,
};
export const MANTEL_OUTPUTS = [TABLE, figureOutput('mantel', 'genetic against geographic distance')];

const MOST_POINTS = 3000;
const AXES = { pop: ['ln(distance in km)', 'FST / (1 - FST)'], sample: ['Distance (km)', 'Allele-sharing distance'] };

/** The two triangles and the square; for populations also the sums of each result that waits to be merged. */
export function mantelMemoryBytes(level: Level, size: number, threads: number): number {
  const working =
    level === 'pop' ? triangleBytes(size) * TERM_COUNT * (3 + 4 * threads) : threads * pairMemoryBytes(size);
  return 4 * triangleBytes(size) + working;
}

async function geneticDistances(
  context: ToolContext,
  { level, dataset }: Places,
): Promise<{ distances: Triangle; snpCount: number }> {
  if (level === 'sample') return alleleSharing(context, dataset);
  const members = membersOf(dataset.populations);
  const pairs = pairsOf(members.length);
  const sums = new Float64Array(pairs.length * TERM_COUNT);
  const stage = { label: 'Comparing populations' };
  const { snpCount } = await scan(context, dataset, termsTask, { members }, (part) => addCounts(sums, part), stage);
  const distances = new Float64Array(pairs.length);
  for (const [pair, [first, second]] of pairs.entries()) {
    const fst = distanceOf('fst-wc', sums.subarray(pair * TERM_COUNT, (pair + 1) * TERM_COUNT), true);
    distances[pairIndex(first, second)] = linearisedFst(fst);
  }
  return { distances, snpCount };
}

function matricesOf({ level, locations }: Places, distances: Triangle): MantelData {
  const size = locations.length;
  const geographic = sharedTriangle(size);
  for (let row = 1, pair = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      const km = distanceKm(locations[column], locations[row]);
      geographic[pair++] = level === 'sample' ? km : Math.log(km || Number.NaN);
    }
  }
  const genetic = new Float64Array(new SharedArrayBuffer(size * size * 8));
  fillSquareRows(genetic, distances, size, { first: 0, end: size });
  return { size, geographic, genetic };
}

async function writePairs(
  context: ToolContext,
  { names, locations }: Places,
  { size, genetic }: MantelData,
): Promise<void> {
  const file = context.outputs.create(TABLE);
  file.write(tableBytes([COLUMNS]));
  const writer = new ByteWriter();
  for (let first = 0; first < size; first++) {
    for (let second = first + 1; second < size; second++) {
      const km = distanceKm(locations[first], locations[second]);
      writeRow(writer, [names[first], names[second], km, genetic[first * size + second]]);
    }
    file.write(writer.take());
    await context.progress('Writing the pairs', 1 - pairCount(size - first) / pairCount(size));
  }
}

function checkPairs(context: ToolContext, { geographic }: MantelData, { pairs, r }: Correlation): void {
  const together = geographic.reduce((count, x) => count + Number(Number.isNaN(x)), 0);
  const undefinedPairs = geographic.length - pairs - together;
  if (together > 0)
    context.say('Left out', `${counted(together, 'pair')} at the same place, since 0 km has no logarithm`);
  if (Number.isNaN(r) || pairs < 3) {
    const cause =
      pairs < 3 ? `only ${counted(pairs, 'pair has', 'pairs have')} both` : 'one of them is the same for all pairs';
    throw dataError(`Genetic and geographic distance cannot be correlated: ${cause}.`);
  }
  if (undefinedPairs === 0) return;
  context.check({
    code: 'undefined-distances',
    level: 'warning',
    seen: `The Mantel test leaves out ${counted(undefinedPairs, 'pair')} without a genetic distance.`,
    effect: 'Such a pair has no SNP called in both that varies, or an FST of 1 or of single samples.',
  });
}

function pairScatter(
  { level, names }: Places,
  { size, geographic, genetic }: MantelData,
  fit: Correlation,
): ScatterView {
  // The same pairs whatever the seed: they are there to be seen, and no result rests on them.
  const drawn = drawDistinct(
    randomStream(0, 'mantel figure'),
    geographic.length,
    Math.min(MOST_POINTS, geographic.length),
  );
  const points: ScatterView['points'] = [];
  let row = 1;
  for (const pair of drawn) {
    while (pair >= pairCount(row + 1)) row++;
    const column = pair - pairCount(row);
    const coordinates = [geographic[pair], genetic[row * size + column]].map((value) => Number(value.toPrecision(5)));
    if (!coordinates.some(Number.isNaN))
      points.push({ name: `${names[column]} and ${names[row]}`, group: null, coordinates });
  }
  const some = drawn.length < geographic.length ? ` ${grouped(points.length)} of ${grouped(fit.pairs)} are drawn.` : '';
  return {
    kind: 'scatter',
    id: 'mantel',
    title: 'Genetic against geographic distance',
    caption: `Each point is a pair of ${NOUNS[level]}s.${some} Separate clouds point to clusters, and a steady rise to distance.`,
    axisLabels: AXES[level],
    points,
    ofPairs: true,
    fit: { slope: fit.slope, intercept: fit.intercept },
  };
}

function describeFinding(level: Level, r: number, p: number | null): string {
  const numbers = `(r = ${rounded(r, 3)}${describeP(p)})`;
  if (p === null) return `The correlation of genetic with geographic distance was not tested ${numbers}.`;
  if (p > SIGNIFICANT) return `The test does not show that ${NOUNS[level]}s farther apart differ more ${numbers}.`;
  return `The farther apart two ${NOUNS[level]}s are, the more they tend to differ ${numbers}; clusters alone can cause that too.`;
}

/** All that `mantel` does with an opened data set. */
export async function runMantel(
  context: ToolContext,
  input: Dataset,
  values: { level?: Level; permutations: number },
): Promise<ToolResult> {
  const places = placesOf(context, input, values.level);
  const { level, names } = places;
  const compared = counted(names.length, NOUNS[level]);
  const advice = level === 'pop' ? 'use fewer --threads' : 'give --level pop or use fewer samples (--keep)';
  checkMemory(
    mantelMemoryBytes(level, names.length, context.threads),
    context.memoryBytes,
    `A Mantel test of ${compared}`,
    advice,
  );

  const { distances, snpCount } = await geneticDistances(context, places);
  const data = matricesOf(places, distances);
  const fit = correlation(data);
  checkPairs(context, data, fit);
  await writePairs(context, places, data);
  const replicates = values.permutations;
  const [p = null] = await permutationTest(context, permutationsTask, data, { replicates, pairs: distances.length });

  const scatter = pairScatter(places, data, fit);
  await writeFigure(context, scatter);
  const measures =
    level === 'pop' ? 'FST / (1 - FST), by Weir & Cockerham, against ln km' : 'allele-sharing distance against km';
  context.say('Pairs', `${grouped(fit.pairs)} of ${compared}: ${measures}`);
  if (replicates > 0) context.say('Test', `${counted(replicates, 'permutation')}, seed ${context.seed}`);
  context.say('Mantel', describeFinding(level, fit.r, p));
  return {
    facts: { level, samples: places.dataset.samples.length, snps: snpCount, permutations: replicates, ...fit, p },
    views: [scatter],
  };
}
