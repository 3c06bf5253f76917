import { sum } from 'd3-array';
import { populationOf } from '../../core/genotypes/populations.ts';
import { pairCount } from '../../core/matrices/triangle.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { counted, firstFew, grouped, listed } from '../../core/text/phrases.ts';
import { type Cell, writeRow } from '../../core/text/table.ts';
import type { ScatterView } from '../../figures/model.ts';
import { swatchAt, UNLABELLED_SWATCH } from '../../figures/palette.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import {
  type Degree,
  isNearlyIdentical,
  LOWEST_KINSHIP,
  PAIR_FIELDS,
  type Pair,
  pairAt,
  SNPS_NEEDED,
} from '../../steps/relatives/method.ts';
import {
  closestPairsView,
  describeLength,
  isMostlyInbred,
  KINSHIP_COLUMNS,
  PAIR_COLUMNS,
  pairCells,
  pairName,
  SHARING_COLUMN,
} from '../../steps/relatives/present.ts';
import { closestOfEach, pairsIn } from '../../steps/relatives/relatives.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import type { Kinship } from './analyse.ts';

/** On a shorter genome, unrelated samples share whole haplotypes often enough to pass for relatives. */
const SHORTEST_GENOME_BP = 100e6;
/** Of the listed pairs the figure shows so many of the closest, and as many of the others at even steps. */
const FIGURE_PAIRS = 1000;
/** Inbred samples and distant populations would stretch the axis down to kinships of -1 or far less. */
const LOWEST_DRAWN = -0.25;
const DISTANT = 'more distant';
const DEGREES: [Degree, string][] = [
  ['duplicate', 'duplicates'],
  ['parent-child', 'parent and child'],
  ['siblings', 'siblings'],
  ['second', 'second degree'],
  ['third', 'third degree'],
];

const { sample, pop, snps } = COLUMN;
const PAIRS = defineTableFile(
  { ending: '.kinship.tsv', about: 'the related pairs, closest first' },
  { ...PAIR_COLUMNS, snps, ibs0: { title: 'Share of opposite homozygotes', decimals: 4 }, ...KINSHIP_COLUMNS },
);
const CLOSEST = defineTableFile(
  { ending: '.closest.tsv', about: 'the closest relative of each sample' },
  { sample, pop, closest: 'Closest', closest_pop: 'Its population', snps, ...KINSHIP_COLUMNS, ...SHARING_COLUMN },
);
export const RELATED_LIST: Output = {
  ending: '.related.txt',
  kind: 'other',
  about: 'the samples to drop, for --remove',
};
export const KINSHIP_OUTPUTS: Output[] = [
  PAIRS,
  RELATED_LIST,
  CLOSEST,
  { ...figureOutput('kinship', 'kinship against IBS0'), when: 'data' },
];

function checkKinship(context: ToolContext, relatives: Kinship): void {
  if (relatives.genomeBp < SHORTEST_GENOME_BP) {
    context.check({
      code: 'short-genome',
      level: 'warning',
      seen: describeLength(relatives),
      effect: 'Under 100 Mb, unrelated samples often share haplotypes by chance and pass for relatives or duplicates.',
      advice: 'Use SNPs from the whole genome before you drop any sample.',
    });
  }
  const inbred = relatives.samples.filter((_, sample) => relatives.inbred[sample]).map(({ name }) => name);
  if (inbred.length > 0) {
    const subject = counted(inbred.length, 'sample has', 'samples have');
    context.check({
      code: 'inbred',
      level: 'warning',
      seen: `${subject} under a quarter of the expected heterozygous calls, as inbred lines and haploids do: ${firstFew(inbred)}.`,
      effect:
        'Kinship with such a sample is undefined or far too low, so its relatives are missed. ' +
        'Two of them with nearly the same calls are listed as duplicates, though they may only be of one line or of a population with little variation.',
      advice: 'See the distance to the closest sample in the .closest.tsv table, or run ind-dist.',
    });
  }
  const unsure = new Map<Degree, number>();
  for (const pair of pairsIn(relatives.kept)) {
    const degree = relatives.degreeOf(pair) ?? 'none';
    if (pair.snps * relatives.snpWorth < SNPS_NEEDED[degree]) unsure.set(degree, (unsure.get(degree) ?? 0) + 1);
  }
  if (unsure.size > 0) {
    const degrees = listed([...unsure].map(([degree, pairs]) => `${degree} (${grouped(pairs)})`));
    context.check({
      code: 'few-shared-snps',
      level: 'warning',
      seen: `${counted(sum(unsure.values()), 'pair rests', 'pairs rest')} on too few informative SNPs for the degree that is named: ${degrees}.`,
      effect: 'Chance alone can make unrelated samples look so related.',
      advice:
        `The first degree needs about ${grouped(SNPS_NEEDED.siblings)} common SNPs called in both samples, ` +
        `the second ${grouped(SNPS_NEEDED.second)} and the third ${grouped(SNPS_NEEDED.third)}.`,
    });
  }
}

/** Returns the number of listed pairs. */
async function writePairs(context: ToolContext, relatives: Kinship): Promise<number> {
  const [file, writer] = [context.outputs.create(PAIRS), new ByteWriter()];
  let count = 0;
  writeRow(writer, PAIRS.names);
  for (const pair of pairsIn(relatives.kept)) {
    const degree = relatives.degreeOf(pair);
    if (pair.kinship < relatives.listedFrom && !isNearlyIdentical(pair, degree)) continue;
    writeRow(writer, [...pairCells(relatives, pair), pair.snps, pair.ibs0, pair.kinship, degree]);
    if (++count % 2 ** 16 > 0) continue;
    file.write(writer.take());
    await context.progress('Writing the pairs', (count * PAIR_FIELDS) / relatives.kept.length);
  }
  file.write(writer.take());
  return count;
}

function closestRows(relatives: Kinship): Cell[][] {
  const named = (at: number): Cell[] => [relatives.samples[at].name, populationOf(relatives.populations, at) ?? null];
  return closestOfEach(relatives).map((closest, at) =>
    closest
      ? [...named(at), ...named(closest.other), closest.snps, closest.kinship, closest.degree, closest.distance]
      : [...named(at), ...CLOSEST.names.slice(2).map(() => null)],
  );
}

function pairsToDraw({ kept, background }: Kinship): Pair[] {
  const count = kept.length / PAIR_FIELDS;
  const step = Math.max(1, Math.ceil(count / FIGURE_PAIRS) - 1);
  const pairs: Pair[] = [];
  for (let at = 0; at < count; at += at < FIGURE_PAIRS ? 1 : step) pairs.push(pairAt(kept, at));
  // The closest come last, and so lie on top.
  return [...background, ...pairs.reverse()].filter(({ snps }) => snps > 0);
}

/** Kinship against IBS0. Where most samples are inbred, the share of alleles in common stands in for kinship. */
function kinshipFigure(relatives: Kinship): ScatterView | undefined {
  const { degreeOf } = relatives;
  const bySharing = isMostlyInbred(relatives);
  const pairs = pairsToDraw(relatives).filter(({ kinship }) => bySharing || kinship >= LOWEST_DRAWN);
  if (pairs.length === 0) return undefined;
  const drawn = 'Each point is a pair of samples; where there are many, only some of the distant ones are drawn.';
  return {
    kind: 'scatter',
    id: 'kinship',
    title: bySharing ? 'Allele sharing between pairs of samples' : 'Kinship between pairs of samples',
    caption: bySharing
      ? `${drawn} Samples of one inbred line lie at the top left.`
      : `${drawn} Parent and child have an IBS0 near 0, and siblings more. Pairs below ${LOWEST_DRAWN} are left out.`,
    axisLabels: [
      'IBS0 (share of SNPs with opposite homozygotes)',
      bySharing ? 'Share of alleles in common' : 'Kinship',
    ],
    ofPairs: true,
    palette: [...DEGREES.map(([degree], index) => swatchAt(degree, index)), { ...UNLABELLED_SWATCH, name: DISTANT }],
    guides: bySharing
      ? undefined
      : Object.entries(LOWEST_KINSHIP).map(([degree, y]) => ({
          y,
          label: degree === 'duplicate' ? degree : `${degree} degree`,
        })),
    points: pairs.map((pair) => ({
      name: pairName(relatives, pair),
      group: (degreeOf(pair) ?? 'none') === 'none' ? DISTANT : degreeOf(pair),
      coordinates: [pair.ibs0, bySharing ? 1 - pair.distance : pair.kinship].map((value) => Number(value.toFixed(5))),
    })),
  };
}

export async function presentKinship(context: ToolContext, result: Kinship): Promise<ToolResult> {
  const { samples, snpCount, nonAutosomal, undefinedPairs, dropped, cutoff } = result;
  if (nonAutosomal > 0) context.say('Left out', `${counted(nonAutosomal, 'SNP')} on X, Y, XY, MT, Z or W`);
  if (result.mixedPloidy) {
    const seen = 'Some samples have both haploid and diploid calls. Kinship uses only their diploid calls.';
    context.check({ code: 'haploid', level: 'note', seen });
  }
  const degrees = Object.fromEntries(DEGREES.map(([degree]) => [degree, 0]));
  for (const pair of pairsIn(result.kept)) {
    const degree = result.degreeOf(pair);
    if (degree && degree !== 'none') degrees[degree]++;
  }
  const found = DEGREES.filter(([degree]) => degrees[degree] > 0).map(
    ([key, words]) => `${words} (${grouped(degrees[key])})`,
  );
  const without = undefinedPairs > 0 ? `; ${grouped(undefinedPairs)} have no kinship (NA)` : '';
  context.say('Compared', counted(pairCount(samples.length), 'pair') + without);
  context.say('Related pairs', found.join(', ') || 'none found, up to the third degree');
  const names = dropped.length > 0 ? `: ${firstFew(dropped, 5)}` : '';
  context.say('To drop', `${counted(dropped.length, 'sample')}, to leave no pair above ${cutoff}${names}`);
  checkKinship(context, result);

  const pairs = await writePairs(context, result);
  context.outputs.write(RELATED_LIST, dropped.map((name) => `${name}\n`).join(''));
  CLOSEST.write(context.outputs, closestRows(result));
  const figure = kinshipFigure(result);
  if (figure) await writeFigure(context, figure);
  const limits = listed(Object.values(LOWEST_KINSHIP).map(String));
  const text = `Kinship was estimated for all pairs of ${counted(samples.length, 'sample')} with the KING-robust estimator, at those of ${counted(snpCount, 'autosomal SNP')} that were called in both. Duplicates and the first three degrees were named from a kinship above ${limits}.`;
  return {
    facts: {
      samples: samples.length,
      snps: snpCount,
      listed_pairs: pairs,
      undefined_pairs: undefinedPairs,
      degrees,
      dropped,
    },
    views: [closestPairsView(result), figure].filter((view) => view !== undefined),
    methods: [{ text, citations: ['manichaikul2010'] }],
    headlines: [
      { label: 'Duplicate pairs', value: degrees.duplicate, decimals: 0 },
      { label: 'First-degree pairs', value: degrees['parent-child'] + degrees.siblings, decimals: 0 },
      { label: 'Samples to drop', value: dropped.length, decimals: 0 },
    ],
  };
}
