import { sum } from 'd3-array';
import { populationOf } from '../../core/genotypes/populations.ts';
import { pairCount } from '../../core/matrices/triangle.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { counted, firstFew, grouped, listed } from '../../core/text/phrases.ts';
import { type Cell, writeRow } from '../../core/text/table.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { raiseFindings } from '../../steps/diagnosis/findings.ts';
import {
  type Degree,
  isNearlyIdentical,
  LOWEST_KINSHIP,
  PAIR_FIELDS,
  SNPS_NEEDED,
} from '../../steps/relatives/method.ts';
import {
  closestPairsView,
  DEGREES,
  describeLength,
  KINSHIP_COLUMNS,
  kinshipFigure,
  PAIR_COLUMNS,
  pairCells,
  SHARING_COLUMN,
} from '../../steps/relatives/present.ts';
import { closestOfEach, pairsIn, SHORTEST_GENOME_BP } from '../../steps/relatives/relatives.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import type { Kinship } from './analyse.ts';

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
      advice: 'See the distance to the closest sample in the .closest.tsv table.',
    });
  } else {
    const harms = { inbred: 'Kinship is then too low, and relatives can be missed.' };
    if (context.concerns) raiseFindings(context, relatives.diagnosis, { harms });
  }
  const unsure = new Map<Degree, number>();
  let dropsOnChance = false;
  for (const pair of pairsIn(relatives.kept)) {
    const degree = relatives.degreeOf(pair) ?? 'none';
    if (pair.snps * relatives.snpWorth >= SNPS_NEEDED[degree]) continue;
    unsure.set(degree, (unsure.get(degree) ?? 0) + 1);
    dropsOnChance ||= pair.kinship > relatives.cutoff;
  }
  if (unsure.size > 0) {
    const degrees = listed([...unsure].map(([degree, pairs]) => `${degree} (${grouped(pairs)})`));
    context.check({
      code: 'few-shared-snps',
      level: dropsOnChance ? 'warning' : 'note',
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

export async function presentKinship(context: ToolContext, result: Kinship): Promise<ToolResult> {
  const { samples, snpCount, nonAutosomal, paralogs, undefinedPairs, dropped, cutoff } = result;
  if (nonAutosomal > 0) context.say('Left out', `${counted(nonAutosomal, 'SNP')} on X, Y, XY, MT, Z or W`);
  if (paralogs > 0) context.say('Left out', `${counted(paralogs, 'SNP')} with too many heterozygotes`);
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
  const text = `Kinship was estimated for all pairs of ${counted(samples.length, 'sample')} with the KING-robust estimator, at those of ${counted(snpCount, 'autosomal SNP')} that were called in both${paralogs > 0 ? `, after leaving out ${counted(paralogs, 'likely paralog')}` : ''}. Duplicates and the first three degrees were named from a kinship above ${limits}.`;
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
