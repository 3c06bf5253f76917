import { group } from 'd3-array';
import { usageError } from '../errors.ts';
import { count, type Tally } from '../formats/tally.ts';
import type { SnpColumns } from '../genotypes/snp-columns.ts';
import { asBuffer } from '../text/decode.ts';
import { quoted } from '../text/phrases.ts';
import { findTexts, hasText, type TextSet } from '../text/text-set.ts';
import { type Texts, TextsBuilder } from '../text/texts.ts';
import { chromosomeKey, isNonAutosome } from './chromosomes.ts';
import { holdsPosition, type Regions } from './regions.ts';

export interface Region {
  chrom: string;
  from: number;
  to: number;
}

/** The names of SNPs. Any SNP that has no ID is named chrom:pos. */
export interface SnpList extends TextSet {
  /** Where all are chrom:pos, and so find a SNP that has an ID too: how they spell each chromosome, by its key. */
  spellings?: Map<string, string[]>;
  /** In place of names. */
  regions?: Regions;
}

/** Which SNPs a run uses. Each key is also the name of the counter for what it leaves out. */
export interface SnpSelection {
  extract?: SnpList;
  exclude?: SnpList;
  chr?: string[];
  notChr?: string[];
  region?: Region;
  autosomes?: boolean;
  /** No flag, and no counter of this name: readers skip the sites that list more than two alleles. */
  biallelic?: boolean;
}

const UNITS: Record<string, number> = { '': 1, k: 1e3, m: 1e6 };

/** Reads 22:15.6M-16M. Both ends belong to the region. */
export function parseRegion(text: string): Region {
  const bound = String.raw`(\d[\d,]*(?:\.\d+)?)([km]?)b?`;
  const match = new RegExp(`^(.+):${bound}-${bound}$`, 'i').exec(text.trim());
  if (!match) throw usageError(`${quoted(text)} is not a region such as 22:15.6M-16M.`);
  const position = (digits: string, unit: string): number =>
    Math.round(Number(digits.replaceAll(',', '')) * UNITS[unit.toLowerCase()]);
  const region = { chrom: match[1], from: position(match[2], match[3]), to: position(match[4], match[5]) };
  if (region.from > region.to) throw usageError(`the region ${quoted(text)} ends before it starts.`);
  return region;
}

const RANGE = /^(?:chr)?(\d+)-(?:chr)?(\d+)$/i;

/** `names` are chromosomes, or ranges of numbered ones such as 5-7. */
export function chromosomeMatcher(names: readonly string[]): (chrom: string) => boolean {
  const keys = new Set(names.map(chromosomeKey));
  const ranges = names.map((name) => RANGE.exec(name)).filter((range) => range !== null);
  return (chrom) => {
    const key = chromosomeKey(chrom);
    return keys.has(key) || (/^\d+$/.test(key) && ranges.some(([, from, to]) => +from <= +key && +key <= +to));
  };
}

/** An ID that looks like a place may be one of another build, or Stacks' locus and column, so it alone decides. */
const LIKE_A_PLACE = /^[^:]+:\d+$/;

/** A VCF gives a SNP several IDs as a;b, and a list may have either, or the whole. */
function hasName(list: TextSet, name: string): boolean {
  return hasText(list, name) || (name.includes(';') && name.split(';').some((id) => id !== '' && hasText(list, id)));
}

export function isListed(list: SnpList, id: string, chrom: string, pos: number): boolean {
  if (list.regions) {
    const regions = list.regions.get(chromosomeKey(chrom));
    return regions !== undefined && holdsPosition(regions, pos);
  }
  if (hasName(list, id || `${chrom}:${pos}`)) return true;
  const spellings = list.spellings?.get(chromosomeKey(chrom));
  return spellings?.some((spelled) => hasText(list, `${spelled}:${pos}`)) === true && !LIKE_A_PLACE.test(id);
}

/** Marks the SNPs that a list has by their place, and not by their name. */
function findPlaces(list: SnpList, { chromosomes, positions, ids }: SnpColumns, found: Uint8Array): void {
  for (const { chrom, first, end } of chromosomes) {
    const regions = list.regions?.get(chromosomeKey(chrom));
    for (let row = first; regions && row < end; row++) found[row] = +holdsPosition(regions, positions[row]);
    for (const spelled of list.spellings?.get(chromosomeKey(chrom)) ?? []) {
      // Without IDs, the names were these places already.
      if (spelled === chrom && ids.starts[end] - ids.starts[first] === end - first) continue;
      const places = new TextsBuilder();
      for (let row = first; row < end; row++) places.addNumbered(`${spelled}:`, positions[row]);
      findTexts(list, places.finish()).forEach((isPlace, at) => {
        if (isPlace) found[first + at] ||= +!LIKE_A_PLACE.test(ids.at(first + at));
      });
    }
  }
}

function findListed(list: SnpList, snps: SnpColumns, names: Texts): Uint8Array {
  const found = findTexts(list, names);
  const bytes = asBuffer(names.bytes);
  for (let at = bytes.indexOf(';'), row = 0; at >= 0; at = bytes.indexOf(';', names.starts[row + 1])) {
    while (names.starts[row + 1] <= at) row++;
    found[row] ||= +hasName(list, names.at(row));
  }
  if (list.regions || list.spellings) findPlaces(list, snps, found);
  return found;
}

function judge(verdicts: Uint8Array, listed: Uint8Array, leftOutIf: 0 | 1, verdict: number): void {
  // Arithmetic, since a branch on being listed could not be predicted.
  for (let row = 0; row < verdicts.length; row++) verdicts[row] ||= verdict * (1 ^ listed[row] ^ leftOutIf);
}

/** By verdict. A verdict of 0 means that the SNP is chosen. */
export const RULES = [undefined, 'chr', 'notChr', 'autosomes', 'region', 'extract', 'exclude'] as const;
const [REGION, EXTRACT, EXCLUDE] = (['region', 'extract', 'exclude'] as const).map((rule) => RULES.indexOf(rule));

/** Returns a function that gives the verdict on a whole chromosome: 0 if any of its SNPs may be chosen. */
export function chromosomeVerdicts({ chr, notChr, autosomes, region }: SnpSelection): (chrom: string) => number {
  const isWanted = chr && chromosomeMatcher(chr);
  const isUnwanted = notChr && chromosomeMatcher(notChr);
  return (chrom) => {
    if (isWanted && !isWanted(chrom)) return RULES.indexOf('chr');
    if (isUnwanted?.(chrom)) return RULES.indexOf('notChr');
    if (autosomes && isNonAutosome(chrom)) return RULES.indexOf('autosomes');
    return region && chromosomeKey(region.chrom) !== chromosomeKey(chrom) ? REGION : 0;
  };
}

/** The numbers that PLINK gives these chromosomes in humans. */
export const HUMAN_NUMBERS: Record<string, string> = { X: '23', Y: '24', XY: '25', MT: '26' };

/** Returns a function that counts which of the names, and of their human numbers, a block has. */
function namedChromosomeCounter(given: readonly string[]): (snps: SnpColumns, tally: Tally) => void {
  const names = [...new Set(given.flatMap((name) => [name, HUMAN_NUMBERS[chromosomeKey(name)] ?? name]))];
  const byKey = group(names, chromosomeKey);
  const ranges = names.filter((name) => RANGE.test(name)).map((name) => ({ name, holds: chromosomeMatcher([name]) }));
  return ({ chromosomes }, tally) => {
    for (const { chrom } of names.length > 0 ? chromosomes : []) {
      for (const name of byKey.get(chromosomeKey(chrom)) ?? []) count(tally, `on ${name}`);
      for (const { name, holds } of ranges) if (holds(chrom)) count(tally, `on ${name}`);
    }
  };
}

/** Returns a function that gives each SNP a verdict: the first rule to leave it out. */
export function snpChooser(selection: SnpSelection): (snps: SnpColumns, tally?: Tally) => Uint8Array {
  const { extract, exclude, region, chr = [], notChr = [] } = selection;
  const countNamed = namedChromosomeCounter([...chr, ...notChr]);
  const verdictOn = chromosomeVerdicts(selection);
  return (snps, tally = {}) => {
    const { positions, length } = snps;
    const verdicts = new Uint8Array(length);
    for (const { chrom, first, end } of snps.chromosomes) verdicts.fill(verdictOn(chrom), first, end);
    countNamed(snps, tally);
    for (let row = 0; region && row < length; row++) {
      if (positions[row] < region.from || positions[row] > region.to) verdicts[row] ||= REGION;
    }
    if (!(extract || exclude) || !verdicts.includes(0)) return verdicts;
    const names = snps.names();
    if (extract) judge(verdicts, findListed(extract, snps, names), 0, EXTRACT);
    if (exclude) judge(verdicts, findListed(exclude, snps, names), 1, EXCLUDE);
    return verdicts;
  };
}
