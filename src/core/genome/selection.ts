import { usageError } from '../errors.ts';
import type { SnpColumns } from '../genotypes/snp-columns.ts';
import { asBuffer } from '../text/decode.ts';
import { quoted } from '../text/phrases.ts';
import { findTexts, hasText, type TextSet } from '../text/text-set.ts';
import type { Texts } from '../text/texts.ts';
import { chromosomeKey, isNonAutosome } from './chromosomes.ts';

export interface Region {
  chrom: string;
  from: number;
  to: number;
}

/** Which SNPs a run uses. Each key is also the name of the counter for what it leaves out. */
export interface SnpSelection {
  extract?: TextSet;
  exclude?: TextSet;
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

/** `names` are chromosomes, or ranges of numbered ones such as 5-7. */
export function chromosomeMatcher(names: readonly string[]): (chrom: string) => boolean {
  const keys = new Set(names.map(chromosomeKey));
  const ranges = names.map((name) => /^(?:chr)?(\d+)-(?:chr)?(\d+)$/i.exec(name)).filter((range) => range !== null);
  return (chrom) => {
    const key = chromosomeKey(chrom);
    return keys.has(key) || (/^\d+$/.test(key) && ranges.some(([, from, to]) => +from <= +key && +key <= +to));
  };
}

/** A VCF gives a SNP several IDs as a;b, and a list may have either, or the whole. */
export function isListed(list: TextSet, name: string): boolean {
  return hasText(list, name) || (name.includes(';') && name.split(';').some((id) => id !== '' && hasText(list, id)));
}

function findListed(list: TextSet, names: Texts): Uint8Array {
  const found = findTexts(list, names);
  const bytes = asBuffer(names.bytes);
  for (let at = bytes.indexOf(';'), row = 0; at >= 0; at = bytes.indexOf(';', names.starts[row + 1])) {
    while (names.starts[row + 1] <= at) row++;
    found[row] ||= +isListed(list, names.at(row));
  }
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

/** Returns a function that gives each SNP a verdict: the first rule to leave it out. */
export function snpChooser(selection: SnpSelection): (snps: SnpColumns) => Uint8Array {
  const { extract, exclude, region } = selection;
  const verdictOn = chromosomeVerdicts(selection);
  return (snps) => {
    const { positions, length } = snps;
    const verdicts = new Uint8Array(length);
    for (const { chrom, first, end } of snps.chromosomes) verdicts.fill(verdictOn(chrom), first, end);
    for (let row = 0; region && row < length; row++) {
      if (positions[row] < region.from || positions[row] > region.to) verdicts[row] ||= REGION;
    }
    if (!(extract || exclude) || !verdicts.includes(0)) return verdicts;
    const names = snps.names();
    if (extract) judge(verdicts, findListed(extract, names), 0, EXTRACT);
    if (exclude) judge(verdicts, findListed(exclude, names), 1, EXCLUDE);
    return verdicts;
  };
}
