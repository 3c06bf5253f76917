/** A .psam is a .fam with a header, which may leave columns out and add others. */

import { dataError } from '../../errors.ts';
import { isNoValue } from '../../genotypes/sample-columns.ts';
import { checkSamples, type Sample } from '../../genotypes/samples.ts';
import { checkSampleCount } from '../../limits.ts';
import { decodeText } from '../../text/decode.ts';
import { firstFew, grouped } from '../../text/phrases.ts';
import { inspectText, readLines } from '../../text/text-file.ts';
import { widthError } from '../fields.ts';
import { noteSurplusColumns, sampleOf, withDistinctNames } from '../plink/pedigree.ts';
import type { OpenContext } from '../reader.ts';

const PEDIGREE_TITLES = ['FID', 'IID', 'PAT', 'MAT', 'SEX', 'PHENO1'];
const FEWEST_FAM_COLUMNS = 5;
const MOST_COLUMNS = 100_000;
/** Of the columns that are no part of the pedigree. A biobank's table of traits is not carried along. */
const MOST_KEPT_COLUMNS = 50;
const SEXES: Record<string, string> = { 1: '1', M: '1', m: '1', 2: '2', F: '2', f: '2' };

function spelledTitle(title: string): string {
  return [...PEDIGREE_TITLES, 'SID'].includes(title.toUpperCase()) ? title.toUpperCase() : title;
}

/** plink2 cuts at spaces too, but a table with tabs that was filled in by hand may have names with spaces. */
function cellsIn(line: string, expected?: number): string[] {
  const atTabs = line.split('\t', MOST_COLUMNS);
  const fits = expected === undefined ? /^"?#[FI]ID"?\t/i.test(line) : atTabs.length === expected;
  return (fits ? atTabs : line.split(/[ \t]+/, MOST_COLUMNS)).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
}

function sampleReader(titles: string[], file: string, context: OpenContext): (cells: string[]) => Sample {
  const places = PEDIGREE_TITLES.map((title) => titles.indexOf(title));
  const source = titles.indexOf('SID');
  const others = [...titles.keys()].filter((column) => !places.includes(column) && column !== source);
  const population = others.find((column) => /^pop(ulation)?$/i.test(titles[column]));
  const kept = others.slice(0, MOST_KEPT_COLUMNS);
  const unread = others.slice(MOST_KEPT_COLUMNS).flatMap((column) => (column === population ? [] : titles[column]));
  if (unread.length > 0) context.say('Note', `Nothing is taken from these columns of ${file}: ${firstFew(unread)}.`);
  return (cells) => {
    const [family, individual, father, mother, sex, phenotype] = places.map((column) => cells[column] ?? '');
    const known = [Object.hasOwn(SEXES, sex) ? SEXES[sex] : '', phenotype.replace(/^(NA|nan)$/i, '')];
    const sample = sampleOf([family, individual, father, mother, ...known]);
    const valueIn = (column: number): string => (cells[column] === 'NONE' ? '' : cells[column]);
    if (source >= 0 && cells[source] !== '0') sample.name += `_${cells[source]}`;
    if (kept.length > 0) sample.columns = Object.fromEntries(kept.map((column) => [titles[column], valueIn(column)]));
    if (population !== undefined && !isNoValue(valueIn(population))) sample.population = valueIn(population);
    return sample;
  };
}

/** plink2 writes a column SEX even where it knows nothing. */
function saysAnything({ pedigree }: Sample): boolean {
  const { family, father, mother, sex, phenotype } = pedigree ?? {};
  return [family, father, mother, sex].some((cell) => cell !== '0') || phenotype !== '-9';
}

export async function readPsam(file: string, context: OpenContext): Promise<Sample[]> {
  let widest = 0;
  const listed: Sample[] = [];
  let titles: string[] | undefined;
  let read: ((cells: string[]) => Sample) | undefined;
  for await (const { bytes, number: line } of readLines(await inspectText(file))) {
    const cells = cellsIn(decodeText(bytes).trim(), titles?.length);
    if (!read && cells[0].startsWith('#')) {
      if (/^#[FI]ID$/i.test(cells[0])) titles = cells.with(0, cells[0].slice(1)).map(spelledTitle);
      if (line > 100_000) throw dataError('comment lines go on here for 100,000 lines or more.', { file, line });
      continue;
    }
    if (!titles && cells.length < FEWEST_FAM_COLUMNS)
      throw dataError('a .psam starts with a header such as "#IID SEX", or has the columns of a .fam.', { file, line });
    titles ??= PEDIGREE_TITLES.slice(0, cells.length);
    if (!titles.includes('IID')) throw dataError('the .psam has no column IID.', { file, line });
    if (cells.length < titles.length)
      throw widthError(cells.length, `the .psam has ${grouped(titles.length)}`, { file, line });
    read ??= sampleReader(titles, file, context);
    widest = Math.max(widest, cells.length);
    checkSampleCount(listed.push(read(cells)), { file, line });
  }
  noteSurplusColumns(file, titles?.length ?? 0, widest, context);
  const samples = withDistinctNames(listed);
  checkSamples(samples, { file });
  return samples.some(saysAnything) ? samples : samples.map(({ pedigree, ...sample }) => sample);
}
