import { count, range } from 'd3-array';
import { pairCount } from '../../core/matrices/triangle.ts';
import type { Method } from '../../core/references.ts';
import { drawDistinct, randomStream } from '../../core/resampling/random.ts';
import { counted, firstFew, grouped, rounded } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { ScatterView } from '../../figures/model.ts';
import { defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { describeP, describeTest, SIGNIFICANT } from '../../steps/populations/permutations.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import type { Mantel } from './analyse.ts';
import { FEWEST, NOUNS } from './places.ts';
import { presentPaths } from './present-paths.ts';
import { presentTerms } from './present-terms.ts';

const PAIRS = defineTableFile(
  { ending: '.mantel.tsv', about: 'both distances of each pair', large: true },
  {
    name1: 'First',
    name2: 'Second',
    km: { title: 'Distance', unit: 'km', decimals: 1 },
    genetic: { title: 'Genetic distance', decimals: 3 },
  },
);
export const MANTEL_OUTPUTS = [PAIRS, figureOutput('mantel', 'genetic against geographic distance')];

const MOST_POINTS = 3000;
const GENETIC = { pop: 'FST / (1 − FST)', sample: 'Allele-sharing distance' };

/** The geographic distance, in the words of an axis, of the summary and of the methods. */
function wordsFor({ paths, locations, isLogarithmic }: Mantel): Record<'axis' | 'short' | 'long', string> {
  const [ln, logarithm] = isLogarithmic ? ['ln ', 'the logarithm of '] : ['', ''];
  if (locations.length === 0) {
    const axis = isLogarithmic ? 'Given distance, ln' : 'Given distance';
    return { axis, short: `${ln}distance in the matrix`, long: `${logarithm}the given distance` };
  }
  const by = paths ? ` by ${paths.by}` : '';
  return {
    axis: `${paths ? `Distance${by}` : 'Geographic distance'}${isLogarithmic ? ', ln(km)' : ' (km)'}`,
    short: `${ln}km${by}`,
    long: logarithm + (paths ? `the shortest distance${by}` : 'great-circle distance'),
  };
}

function checkPlaces(job: ToolContext, result: Mantel): void {
  const { level, names, fewPlaces, lacking, geographic, fit } = result;
  const [noun, populations] = [NOUNS[level], result.dataset.populations.names.length];
  if (fewPlaces) {
    job.check({
      code: 'clustered-samples',
      level: 'warning',
      seen: `The ${grouped(names.length)} samples come from only ${counted(fewPlaces, 'place')}.`,
      effect: 'Any difference between places then makes r significant, whether or not it grows with distance.',
      advice: populations >= FEWEST ? 'Give --level pop.' : 'A test of distance itself needs more places.',
    });
  }
  if (names.length === FEWEST) {
    job.check({
      code: 'few-populations',
      level: 'note',
      seen: `${FEWEST} ${noun}s can be ordered in only 24 ways.`,
      effect: 'The p of the Mantel test cannot fall much below 0.04, however close the fit.',
    });
  }
  if (lacking.length > 0) {
    const what = result.locations.length > 0 ? 'coordinates' : 'a row in the matrix';
    const seen = `The Mantel test leaves out ${counted(lacking.length, noun)} without ${what}: ${firstFew(lacking)}.`;
    job.check({ code: 'no-coordinates', level: 'warning', seen });
  }
  const cutOff = result.paths ? geographic.length - count(result.paths.km) : 0;
  const together = geographic.length - count(geographic) - cutOff;
  if (together > 0) job.say('Left out', `${counted(together, 'pair')} at the same place, since 0 km has no logarithm`);
  const undefinedPairs = geographic.length - fit.pairs - together - cutOff;
  if (undefinedPairs === 0) return;
  job.check({
    code: 'undefined-distances',
    level: 'warning',
    seen: `The Mantel test leaves out ${counted(undefinedPairs, 'pair')} without a genetic distance.`,
    effect: 'Such a pair has no SNP called in both that varies, or an FST of 1 or of single samples.',
  });
}

async function writePairs(context: ToolContext, { names, kmOf, size, genetic }: Mantel): Promise<void> {
  const file = context.outputs.create(PAIRS);
  file.write(PAIRS.header());
  for (let first = 0; first < size; first++) {
    const rowOf = (second: number) => [
      names[first],
      names[second],
      kmOf(first, second),
      genetic[first * size + second],
    ];
    file.write(tableBytes(range(first + 1, size).map(rowOf)));
    await context.progress('Writing the pairs', 1 - pairCount(size - first) / pairCount(size));
  }
}

function pairScatter(result: Mantel): ScatterView {
  const { level, names, size, geographic, genetic, fit, p } = result;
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
    caption: `Each point is a pair of ${NOUNS[level]}s, and the line is their regression.${some} Separate clouds point to clusters, and a steady rise to distance.`,
    axisLabels: [wordsFor(result).axis, GENETIC[level]],
    points,
    ofPairs: true,
    note: `Mantel r = ${fit.r.toFixed(3)}${describeP(p)}`,
    fit: { slope: fit.slope, intercept: fit.intercept },
  };
}

function describeFinding({ level, fit: { r }, p, fewPlaces }: Mantel): string {
  const numbers = `(r = ${rounded(r, 3)}${describeP(p)})`;
  if (p === null) return `The correlation of genetic with geographic distance was not tested ${numbers}.`;
  if (p > SIGNIFICANT) return `The test does not show that ${NOUNS[level]}s farther apart differ more ${numbers}.`;
  if (fewPlaces)
    return `Samples from different places differ more ${numbers}. With only ${counted(fewPlaces, 'place')}, this does not show that distance matters.`;
  return `The farther apart two ${NOUNS[level]}s are, the more they tend to differ ${numbers}; clusters alone can cause that too.`;
}

function method(result: Mantel, seed: number): Method {
  const { level, permutations, snpCount, fewPlaces, fit, geographic } = result;
  const pair =
    level === 'pop'
      ? `FST/(1 − FST), by Weir & Cockerham, with ${wordsFor(result).long} between populations`
      : `allele-sharing distance with ${wordsFor(result).long} between individuals`;
  const text = `Isolation by distance was measured at ${counted(snpCount, 'SNP')} as the Mantel correlation of ${pair}${describeTest(permutations, seed)}.`;
  const sentences = [text];
  if (fit.pairs < geographic.length)
    sentences.push(
      `Both distances were defined for ${grouped(fit.pairs)} of the ${grouped(geographic.length)} pairs, and the others were left out.`,
    );
  if (fewPlaces && permutations > 0)
    sentences.push(
      `The individuals came from only ${counted(fewPlaces, 'place')}, so permuting them tests for differences between places, and not for an effect of distance.`,
    );
  return { text: sentences.join(' '), citations: level === 'pop' ? ['mantel1967', 'rousset1997'] : ['mantel1967'] };
}

export async function presentMantel(
  context: ToolContext,
  result: Mantel,
  { amongOthers = false } = {},
): Promise<ToolResult & { methods: Method[] }> {
  const { level, names, fit, permutations, p } = result;
  checkPlaces(context, result);
  await writePairs(context, result);
  const scatter = pairScatter(result);
  await writeFigure(context, scatter);
  const genetic = level === 'pop' ? 'FST / (1 - FST), by Weir & Cockerham,' : 'allele-sharing distance';
  const measures = `${genetic} against ${wordsFor(result).short}`;
  context.say(
    amongOthers ? 'Mantel pairs' : 'Pairs',
    `${grouped(fit.pairs)} among ${counted(names.length, NOUNS[level])}: ${measures}`,
  );
  if (permutations > 0 && !amongOthers)
    context.say('Test', `${counted(permutations, 'permutation')}, seed ${context.seed}`);
  context.say('Mantel', describeFinding(result));
  const paths = result.paths && (await presentPaths(context, result, result.paths));
  const terms = amongOthers ? undefined : presentTerms(context, result);
  const { samples } = result.dataset;
  return {
    facts: {
      level,
      samples: samples.length,
      snps: result.snpCount,
      permutations,
      ...fit,
      p,
      ...paths?.facts,
      ...terms?.facts,
    },
    views: [scatter, ...(paths?.views ?? []), ...(terms?.views ?? [])],
    methods: [method(result, context.seed), ...(paths?.methods ?? []), ...(terms?.methods ?? [])],
    headlines: [
      { label: "Mantel's r", value: fit.r, decimals: 3 },
      { label: 'p-value of the Mantel test', value: p, decimals: 3 },
      ...(terms?.headlines ?? []),
    ],
  };
}
