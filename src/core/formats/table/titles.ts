/** What the titles of a plain table mean. */
import { isNoValue, TITLES, titleKey } from '../../genotypes/sample-columns.ts';
import type { Sample } from '../../genotypes/samples.ts';
import type { Column } from '../snp-rows/read.ts';
import { isTotalLabel } from '../totals.ts';

const SNP_TITLES: [Column, RegExp][] = [
  ['id', /^((snp|marker|locus|variant|probe|probeset)s?(id|name)?|loci|rs(id|num|number)?)$/],
  ['chrom', /^(chr(om(osome)?)?|scaffold|contig|lg|linkagegroup)(name|id|no)?$/],
  ['pos', /^((physical|phys|map)?pos(ition)?|bp)(bp|b\d+|build\d+)?$/],
  ['centimorgans', /^(cm|pos(ition)?cm)$/],
  ['alleles', /^(snp)?alleles?$/],
  ['allele1', /^ref(erence)?(allele)?$/],
  ['allele2', /^(alt(ernate|ernative)?(allele)?|counted)$/],
  ['strand', /^strand$/],
  ['extra', /^(allele[12ab]|(major|minor)allele|qual|filter|info|format|maf|callrate)$/],
];

export type SampleField = 'name' | 'population' | 'other';

const SAMPLE_TITLES: [SampleField, RegExp][] = [
  [
    'name',
    /^(iid|taxa|taxon|(sample|ind|indv|indiv|individual|animal|accession|subject|line|isolate|strain)s?(id|name|no)?)$/,
  ],
  ['population', /^((sub)?pop(ulation)?|breed)s?(code|id|name|label)?$/],
  ['other', /^(fid|family|site|locality|location|country|year|age|pheno(type)?|status)(code|id|name)?$/],
  ...Object.values(TITLES).map((pattern): [SampleField, RegExp] => ['other', pattern]),
];

function meaningOf<T>(title: string, meanings: [T, RegExp][]): T | undefined {
  const key = titleKey(title);
  return meanings.find(([, pattern]) => pattern.test(key))?.[0];
}

export function snpField(title: string): Column | undefined {
  return meaningOf(title, SNP_TITLES);
}

export function sampleField(title: string): SampleField | undefined {
  return meaningOf(title, SAMPLE_TITLES);
}

export function isKnownTitle(title: string): boolean {
  return snpField(title) !== undefined || sampleField(title) !== undefined || isNeutral(title);
}

/** Counts and rates that are worked out beside the calls, such as n_missing. */
const SUMMARY_TITLE =
  /^(n|no|num|pct|percent|prop|f)?(miss(ing)?(ness|data|calls|rate)?|nas?|nocalls?|called|hets?|heterozygosity|homs?)(count|pct|percent)?$/;

/** How many of the last columns hold something other than calls, going by their titles. */
export function trailingCount(titles: readonly string[]): number {
  // A sample may well be called Na or Het, so short titles do not count.
  const isSummary = (title: string): boolean => title.length > 3 && SUMMARY_TITLE.test(titleKey(title));
  const isOther = (title: string): boolean =>
    isKnownTitle(title) || isTotalLabel(title) || isSummary(title) || /^(remark|note|comment)s?$/i.test(title);
  return titles.length - 1 - titles.findLastIndex((title) => !isOther(title));
}

/** Could name a sample as well as a SNP. */
export function isNeutral(title: string): boolean {
  return /^(id|name)$/i.test(title);
}

/** Says something else of a sample, but names it too where a study has one sample of each. */
export function mayHoldNames(title: string): boolean {
  return /^(fid|family|site|locality|location)(code|id|name)?$/.test(titleKey(title));
}

function mostly(names: readonly string[], pattern: RegExp): boolean {
  return names.filter((name) => pattern.test(name)).length * 2 > names.length;
}

export function looksLikeSnps(names: readonly string[]): boolean {
  return mostly(
    names,
    /^(rs\d|ss\d{4}|snp|marker|loc(us)?[_.-]?\d|AX[-.]\d|(chr|scaffold|contig)\w*[:_.]\d|S\d+_\d{4}|\w+:\d+)/i,
  );
}

export function looksLikeSamples(names: readonly string[]): boolean {
  return mostly(names, /^(sample|ind(iv(idual)?)?)[_. -]?\d/i);
}

/** Where each call takes two columns, titled x and x, x and nothing, x and x.1, or x_a and x_b: the names of the pairs. */
export function pairedTitles(titles: readonly string[]): string[] | undefined {
  const stems: string[] = [];
  for (let column = 0; column < titles.length; column += 2) {
    const [first, second = ''] = [titles[column], titles[column + 1]];
    const [, stem, ending] = /^(.+?)([._-][1A]|(?<=\d)a|_allele1)$/i.exec(first) ?? [];
    const partner = stem && stem + ending.slice(0, -1) + String.fromCharCode(ending.charCodeAt(ending.length - 1) + 1);
    if (first === '' || ![partner, first, '', `${first}.1`].includes(second)) return undefined;
    stems.push(second === partner ? stem : first);
  }
  return titles.length > 1 && stems[0] !== stems[1] ? stems : undefined;
}

interface SampleColumns {
  /** Indices into the titles; -1 where there is none. */
  name: number;
  population: number;
  sampleOf(cells: readonly string[], name: string): Sample;
}

/** What the titled cells say of a sample. Each stays with it, so that tools find coordinates and groups there. */
export function sampleColumns(titles: readonly string[]): SampleColumns {
  const firstOf = (...tests: ((title: string) => boolean)[]): number =>
    tests.map((test) => titles.findIndex(test)).find((column) => column >= 0) ?? -1;
  const name = firstOf(
    (title) => sampleField(title) === 'name',
    isNeutral,
    (title) => sampleField(title) === undefined,
  );
  const population = firstOf(
    (title) => sampleField(title) === 'population',
    (title) => /^(group|cluster|site|locality|location)(code|id|name)?$/.test(titleKey(title)),
    (title) => TITLES.grouping.test(titleKey(title)),
  );
  const sampleOf = (cells: readonly string[], name: string): Sample => {
    const sample: Sample = { name };
    if (!isNoValue(cells[population] ?? '')) sample.population = cells[population].normalize('NFC');
    if (titles.some((title) => sampleField(title) !== 'name' && title !== '')) {
      sample.columns = Object.fromEntries(
        titles.map((title, column) => [title || String(column + 1), cells[column] ?? '']),
      );
    }
    return sample;
  };
  return { name, population, sampleOf };
}
