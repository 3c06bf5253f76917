/** What `kinship` and the screen for relatives both show, and the screen's own warnings. */
import { sum } from 'd3-array';
import { populationOf } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { counted, firstFew, grouped, listed, rounded } from '../../core/text/phrases.ts';
import { type Cell, orNull } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import type { ToolResult } from '../../framework/tool.ts';
import type { Job } from '../../jobs/job.ts';
import { isNearlyIdentical, PAIR_FIELDS, type Pair, pairAt } from './method.ts';
import type { Relatives, RelativesScreen } from './relatives.ts';

const TABLE_PAIRS = 12;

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

export function isMostlyInbred({ inbred }: Relatives): boolean {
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

export function describeLength({ genomeBp }: Relatives): string {
  if (genomeBp === 0) return 'No SNP lies on an autosome.';
  return `The SNPs span only ${rounded(genomeBp / 1e6, 3)} Mb of the autosomes.`;
}

function screenMethods({ enough, short, close: { length }, snpCount }: RelativesScreen): Method[] {
  if (!enough) return [];
  const how = `by KING-robust kinship at ${counted(snpCount, 'autosomal SNP')}, or by allele sharing where heterozygotes were too few`;
  const kept = `The samples of the ${counted(length, 'pair')} that ${length === 1 ? 'was' : 'were'} found were kept.`;
  return [
    {
      text: `Samples were screened for duplicates${short ? '' : ' and first-degree relatives'} ${how}.`,
      citations: ['manichaikul2010'],
    },
    { text: length === 0 ? 'None were found.' : kept, citations: [] },
  ];
}

/** Warns of duplicates and first-degree relatives. `effect` says what they do to the caller's result. */
export function presentScreen(job: Job, screen: RelativesScreen, effect: string): ToolResult & { methods: Method[] } {
  const { close, short, enough, snpCount, snpWorth, degreeOf } = screen;
  const duplicates = close.filter((pair) => degreeOf(pair) === 'duplicate').length;
  const firstDegree = close.length - duplicates;
  if (close.length > 0) {
    const alike = short ? duplicates : close.filter((pair) => isNearlyIdentical(pair, degreeOf(pair))).length;
    const kinds = [
      duplicates > alike && `${counted(duplicates - alike, 'pair')} of duplicates`,
      alike > 0 && `${counted(alike, 'pair')} with nearly the same calls`,
      firstDegree > 0 && `${counted(firstDegree, 'pair')} of first-degree relatives`,
    ];
    const names = close.map((pair) => pairName(screen, pair, ' with '));
    job.check({
      code: 'relatives',
      level: 'warning',
      seen: `The samples hold ${listed(kinds.filter((kind) => kind !== false))}: ${firstFew(names)}.`,
      effect,
      advice: short
        ? 'Find out whether these are duplicates, and if so give one of each to --remove.'
        : 'Run peas kinship, and give its .related.txt to --remove.',
    });
  }
  const trusted = enough && !short;
  if (!trusted) {
    const few = `The autosomal SNPs say only as much as ${grouped(Math.round(snpCount * snpWorth))} common ones would.`;
    job.check({
      code: short ? 'short-genome' : 'few-shared-snps',
      level: 'note',
      seen: short ? describeLength(screen) : few,
      effect: 'That is too little to tell relatives from chance.',
    });
  }
  const view = closestPairsView(screen);
  const caption = `Kinship is about 0.5 for duplicates, 0.25 for parent and child or for siblings, and 0 for unrelated samples.${trusted ? '' : ' These data are too few for the degrees to be trusted.'}`;
  return {
    facts: { duplicates: enough ? duplicates : null, first_degree: trusted ? firstDegree : null, snps: snpCount },
    views: view ? [{ caption, ...view, secondary: true }] : [],
    methods: screenMethods(screen),
  };
}
