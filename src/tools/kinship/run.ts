import { dataError } from '../../core/errors.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { pairCount } from '../../core/matrices/triangle.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import { tableBytes, writeRow } from '../../core/text/table.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { checkKinship } from '../../steps/relatives/checks.ts';
import {
  type Degree,
  isNearlyIdentical,
  LOWEST_KINSHIP,
  PAIR_FIELDS,
  type Pair,
  samplesToDrop,
} from '../../steps/relatives/method.ts';
import { closestOfEach, findRelatives, pairsIn, type Relatives } from '../../steps/relatives/relatives.ts';
import { partlyHaploid } from '../../steps/relatives/tiles.ts';
import { closestPairsView, kinshipFigure, pairCells } from '../../steps/relatives/views.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { type StoredCalls, storeCalls } from '../../steps/structure/store-calls.ts';

const EVERY_PAIR = -1;

export const kinshipParameters = {
  minKinship: {
    kind: 'number',
    max: 0.5,
    default: LOWEST_KINSHIP.third,
    label: 'List pairs from kinship',
    help: `The table lists the pairs with at least this kinship. ${EVERY_PAIR} lists every pair.`,
  },
  cutoff: {
    kind: 'number',
    min: 0,
    max: 0.5,
    default: LOWEST_KINSHIP.first,
    label: 'Drop above kinship',
    help: 'One of each pair above this is listed for removal: 0.354 for duplicates, 0.177 for the first degree too, 0.0884 for the second.',
  },
} as const satisfies Parameters;

export type KinshipValues = ValuesOf<typeof kinshipParameters>;

const PAIR_COLUMNS = ['sample1', 'sample2', 'pop1', 'pop2', 'snps', 'ibs0', 'kinship', 'degree'];
const CLOSEST_COLUMNS = ['sample', 'pop', 'closest', 'closest_pop', 'snps', 'kinship', 'degree', 'distance'];

const PAIR_TABLE: Output = {
  ending: '.kinship.tsv',
  kind: 'table',
  about: 'the related pairs, closest first',
  help: PAIR_COLUMNS.join(' '),
};
const CLOSEST_TABLE: Output = {
  ending: '.closest.tsv',
  kind: 'table',
  about: 'the closest relative of each sample',
  help: CLOSEST_COLUMNS.join(' '),
};
export const RELATED_LIST: Output = {
  ending: '.related.txt',
  kind: 'other',
  about: 'the samples to drop, for --remove',
};

export const KINSHIP_OUTPUTS: Output[] = [
  PAIR_TABLE,
  RELATED_LIST,
  CLOSEST_TABLE,
  { ...figureOutput('kinship', 'kinship against IBS0'), when: 'data' },
];

const DEGREES: [Degree, string][] = [
  ['duplicate', 'duplicates'],
  ['parent-child', 'parent and child'],
  ['siblings', 'siblings'],
  ['second', 'second degree'],
  ['third', 'third degree'],
];

async function storeAutosomes(context: ToolContext, dataset: Dataset): Promise<StoredCalls> {
  const file = dataset.origins[0]?.path;
  if (dataset.samples.length < 2) throw dataError('kinship needs two or more samples, and there is one.', { file });
  // The usual warning says that SNPs on X are used, and here they are not.
  const onRead: Dataset['onRead'] = (reading) =>
    dataset.onRead?.({ ...reading, tally: { ...reading.tally, nonAutosomal: undefined } });
  const stored = await storeCalls(context, { ...dataset, onRead }, { onlyAutosomes: true });
  if (stored.file.snpCount === 0) {
    throw dataError('kinship needs SNPs on autosomes, and all are on X, Y, XY, MT, Z or W.', { file });
  }
  const { nonAutosomal } = stored.dropped;
  if (nonAutosomal > 0) context.say('Left out', `${counted(nonAutosomal, 'SNP')} on X, Y, XY, MT, Z or W`);
  if (partlyHaploid(stored)) {
    const seen = 'Some samples have both haploid and diploid calls. Kinship uses only their diploid calls.';
    context.check({ code: 'haploid', level: 'note', seen });
  }
  return stored;
}

/** Returns the number of listed pairs. */
async function writePairs(
  context: ToolContext,
  dataset: Dataset,
  relatives: Relatives,
  least: number,
): Promise<number> {
  const [file, writer] = [context.outputs.create(PAIR_TABLE), new ByteWriter()];
  let listed = 0;
  writeRow(writer, PAIR_COLUMNS);
  for (const pair of pairsIn(relatives.kept)) {
    const degree = relatives.degreeOf(pair);
    if (pair.kinship < least && !isNearlyIdentical(pair, degree)) continue;
    writeRow(writer, [...pairCells(dataset, pair), pair.snps, pair.ibs0, pair.kinship, degree]);
    if (++listed % 2 ** 16 > 0) continue;
    file.write(writer.take());
    await context.progress('Writing the pairs', (listed * PAIR_FIELDS) / relatives.kept.length);
  }
  file.write(writer.take());
  return listed;
}

function writeClosest(context: ToolContext, { samples, populations }: Dataset, relatives: Relatives): void {
  const named = (sample: number): (string | null)[] => [
    samples[sample].name,
    populationOf(populations, sample) ?? null,
  ];
  const rows = closestOfEach(relatives).map((closest, sample) => [
    ...named(sample),
    ...(closest
      ? [...named(closest.other), closest.snps, closest.kinship, closest.degree, closest.distance]
      : CLOSEST_COLUMNS.slice(2).map(() => null)),
  ]);
  context.outputs.write(CLOSEST_TABLE, tableBytes([CLOSEST_COLUMNS, ...rows]));
}

function* pairsAbove({ kept, degreeOf }: Relatives, cutoff: number): Generator<Pair> {
  for (const pair of pairsIn(kept)) {
    if (pair.kinship > cutoff || isNearlyIdentical(pair, degreeOf(pair))) yield pair;
  }
}

/** All that `kinship` does with an opened data set. */
export async function runKinship(context: ToolContext, dataset: Dataset, values: KinshipValues): Promise<ToolResult> {
  const { samples } = dataset;
  const listedFrom = values.minKinship <= EVERY_PAIR ? Number.NEGATIVE_INFINITY : values.minKinship;
  const least = Math.min(listedFrom, values.cutoff, LOWEST_KINSHIP.third);
  const relatives = await findRelatives(context, dataset, await storeAutosomes(context, dataset), {
    least,
    shardable: true,
  });

  const degrees = Object.fromEntries(DEGREES.map(([degree]) => [degree, 0]));
  for (const pair of pairsIn(relatives.kept)) {
    const degree = relatives.degreeOf(pair);
    if (degree && degree !== 'none') degrees[degree]++;
  }
  const found = DEGREES.filter(([degree]) => degrees[degree] > 0).map(
    ([key, words]) => `${words} (${grouped(degrees[key])})`,
  );
  const { undefinedPairs } = relatives;
  const without = undefinedPairs > 0 ? `; ${grouped(undefinedPairs)} have no kinship (NA)` : '';
  context.say('Compared', counted(pairCount(samples.length), 'pair') + without);
  context.say('Related pairs', found.join(', ') || 'none found, up to the third degree');
  const dropped = samplesToDrop(samples.length, pairsAbove(relatives, values.cutoff)).map((at) => samples[at].name);
  const names = dropped.length > 0 ? `: ${firstFew(dropped, 5)}` : '';
  context.say('To drop', `${counted(dropped.length, 'sample')}, to leave no pair above ${values.cutoff}${names}`);
  checkKinship(context, dataset, relatives);

  const listed = await writePairs(context, dataset, relatives, listedFrom);
  context.outputs.write(RELATED_LIST, dropped.map((name) => `${name}\n`).join(''));
  writeClosest(context, dataset, relatives);
  const figure = kinshipFigure(dataset, relatives);
  if (figure) await writeFigure(context, figure);
  return {
    facts: {
      samples: samples.length,
      snps: relatives.snpCount,
      listed_pairs: listed,
      undefined_pairs: undefinedPairs,
      degrees,
      dropped,
    },
    views: [closestPairsView(dataset, relatives), figure].filter((view) => view !== undefined),
  };
}
