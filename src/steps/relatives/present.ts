/** What `kinship` and the diagnosis both show of relatives. */
import { sum } from 'd3-array';
import { populationOf } from '../../core/genotypes/populations.ts';
import { rounded } from '../../core/text/phrases.ts';
import { type Cell, orNull } from '../../core/text/table.ts';
import type { ScatterView, TableView } from '../../figures/model.ts';
import { colourAt, UNLABELLED_SWATCH } from '../../figures/palette.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import { LOCUS_BP } from '../stored-calls/store-calls.ts';
import { type Degree, LOWEST_KINSHIP, PAIR_FIELDS, type Pair, pairAt } from './method.ts';
import type { Relatives } from './relatives.ts';

const TABLE_PAIRS = 12;
/** Of the listed pairs the figure shows so many of the closest, and as many of the others at even steps. */
const FIGURE_PAIRS = 1000;
/** Inbred samples and distant populations would stretch the axis down to kinships of -1 or far less. */
const LOWEST_DRAWN = -0.25;
const DISTANT = 'more distant';
export const DEGREES: [Degree, string][] = [
  ['duplicate', 'duplicates'],
  ['parent-child', 'parent and child'],
  ['siblings', 'siblings'],
  ['second', 'second degree'],
  ['third', 'third degree'],
];

const { sample1, sample2, pop1, pop2 } = COLUMN;
export const PAIR_COLUMNS = { sample1, sample2, pop1, pop2 };
export const KINSHIP_COLUMNS = { kinship: { title: 'Kinship', decimals: 3 }, degree: 'Degree' };
export const SHARING_COLUMN = { distance: { title: 'Allele-sharing distance', decimals: 4 } };
const CLOSEST_PAIRS = defineTable({ ...PAIR_COLUMNS, ...KINSHIP_COLUMNS, ...SHARING_COLUMN });

export function pairName({ samples }: Relatives, { first, second }: Pair, between = ' and '): string {
  return samples[first].name + between + samples[second].name;
}

/** For `PAIR_COLUMNS`. */
export function pairCells({ samples, populations }: Relatives, { first, second }: Pair): Cell[] {
  const both = [first, second];
  return [
    ...both.map((sample) => samples[sample].name),
    ...both.map((sample) => populationOf(populations, sample) ?? null),
  ];
}

function isMostlyInbred({ inbred }: Relatives): boolean {
  return sum(inbred) > inbred.length / 2;
}

/** The closest of the listed pairs and of each sample's closest, so that it shows something where nobody is related. */
export function closestPairsView(relatives: Relatives): TableView | undefined {
  const { kept, closest, degreeOf } = relatives;
  const listed = Array.from({ length: Math.min(TABLE_PAIRS, kept.length / PAIR_FIELDS) }, (_, at) => pairAt(kept, at));
  const bySharing = isMostlyInbred(relatives);
  const closeness = (pair: Pair): number => {
    if (bySharing) return -pair.distance;
    return degreeOf(pair) === 'duplicate' ? 1 - pair.distance : (orNull(pair.kinship) ?? -Number.MAX_VALUE);
  };
  const candidates = [...listed, ...closest].filter((pair): pair is Pair => pair !== undefined && pair.snps > 0);
  const pairs = [...new Map(candidates.map((pair) => [`${pair.first} ${pair.second}`, pair])).values()];
  if (pairs.length === 0) return undefined;
  const rows = pairs
    .sort((a, b) => closeness(b) - closeness(a))
    .slice(0, TABLE_PAIRS)
    .map((pair) => [...pairCells(relatives, pair), orNull(pair.kinship), degreeOf(pair), pair.distance]);
  const title = bySharing ? 'The closest pairs, by allele sharing' : 'The closest pairs';
  return CLOSEST_PAIRS.view({ id: 'closest-pairs', title }, rows);
}

export function describeLength({ genomeBp, hasUnplaced }: Relatives): string {
  if (genomeBp === 0) return 'No SNP lies on an autosome.';
  if (genomeBp === LOCUS_BP && !hasUnplaced) return 'The SNPs span no more than 100 kb of the autosomes.';
  if (hasUnplaced)
    return `SNPs without a position are taken for separate loci of 100 kb, and all SNPs then make only ${rounded(genomeBp / 1e6, 3)} Mb.`;
  return `The SNPs span only ${rounded(genomeBp / 1e6, 3)} Mb of the autosomes.`;
}

function pairsToDraw({ kept, background }: Relatives): Pair[] {
  const count = kept.length / PAIR_FIELDS;
  const step = Math.max(1, Math.ceil(count / FIGURE_PAIRS) - 1);
  const pairs: Pair[] = [];
  for (let at = 0; at < count; at += at < FIGURE_PAIRS ? 1 : step) pairs.push(pairAt(kept, at));
  // The closest come last, and so lie on top.
  return [...background, ...pairs.reverse()].filter(({ snps }) => snps > 0);
}

/** Kinship against IBS0. Where most samples are inbred, the share of alleles in common stands in for kinship. */
export function kinshipFigure(relatives: Relatives): ScatterView | undefined {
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
    // Late in the palette, so that in a figure beside the populations no degree looks like one of them.
    palette: [
      ...DEGREES.map(([degree], index) => ({
        name: degree,
        colour: colourAt([24, 27, 25, 14, 16][index]),
        shape: index,
      })),
      { ...UNLABELLED_SWATCH, name: DISTANT },
    ],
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
