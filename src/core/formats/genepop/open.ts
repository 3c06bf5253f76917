/** A Genepop file (manual of version 4.7, "The input file"): a title, the loci, and samples under lines that say Pop. */

import { dataError, type FailureDetails } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { checkLineLength, checkName, MAX_LINE_BYTES } from '../../limits.ts';
import { CellCursor, isComment } from '../../text/cells.ts';
import { decodeText } from '../../text/decode.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import { type Line, readLineBatches, readLines, type TextFile } from '../../text/text-file.ts';
import { parseSnpId, plainNumber } from '../fields.ts';
import { checkRoomForSnps, placeSnps, remainingTitles, unplacedSnp } from '../named-snps.ts';
import { NO_ALLELE, NO_SECOND } from '../numbered/census.ts';
import { type NumberedRow, openNumbered, saysBases } from '../numbered/table.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { numberRepeats, withPopulationPrefix } from '../sample-names.ts';

const MOST_LOCUS_LINES = 10_000_000;

/** For a line that starts a population: the name that some programs add, or else an empty text. */
function populationLine({ bytes }: Pick<Line, 'bytes'>): string | undefined {
  const first = bytes[0] | 32;
  if (first !== 112 && bytes[0] > 34) return undefined;
  const match = /^[\s"]*pop(?:[\s"]+([^\s,;"][^,]*?))?[\s,;"]*$/i.exec(
    decodeText(bytes, 0, Math.min(bytes.length, 300)),
  );
  return match ? (match[1] ?? '') : undefined;
}

function isSampleLine({ bytes }: Pick<Line, 'bytes'>): boolean {
  return /^[^,]*,[\s",]*\d{2,6}([\s",]|$)/.test(bytes.toString('latin1', 0, 1100));
}

export async function recognise({ file, lines }: Head): Promise<boolean> {
  const startsSamples = (above: Pick<Line, 'bytes'>, line: Pick<Line, 'bytes'>): boolean =>
    populationLine(above) !== undefined && isSampleLine(line);
  if (lines.some((line, index) => index > 1 && startsSamples(lines[index - 1], line))) return true;
  // With a locus on each line, the first Pop may be far down.
  if (lines.length < 100 || lines.slice(5).some(({ text }) => text.length > 100)) return false;
  let above: Line | undefined;
  for await (const batch of readLineBatches(file, { mostBytes: 4096 })) {
    for (const line of batch) {
      if (above && populationLine(above) !== undefined) return isSampleLine(line);
      if (line.number > MOST_LOCUS_LINES || line.end > MAX_LINE_BYTES) return false;
      above = line;
    }
  }
  return false;
}

const COMMA = 44;

interface Loci {
  snps: Snp[];
  /** Of the first Pop. */
  line: number;
}

/** The first line is the title, even if it is blank. Names stand one on a line, or between commas. */
async function readLoci(file: TextFile, context: OpenContext): Promise<Loci> {
  const snps: Snp[] = [];
  for await (const lines of readLineBatches(file, { dropsComments: true })) {
    for (const line of lines.filter(({ number }) => number > 1)) {
      if (populationLine(line) !== undefined && snps.length > 0) return { snps, line: line.number };
      const place = { file: file.path, line: line.number };
      const names = remainingTitles(new CellCursor(line.bytes.includes(COMMA) ? ',' : '\t').open(line.bytes), context);
      for (const name of names.filter(Boolean)) snps.push(unplacedSnp(parseSnpId(name, place)));
      checkRoomForSnps(snps.length, context);
    }
  }
  throw dataError('there is no line "Pop" after the names of the loci, as Genepop has.', { file: file.path });
}

/** Four or six digits are two alleles, and two or three are one. */
function readGenotype({ text, start, end }: CellCursor, alleles: Int32Array, locus: number): boolean {
  const length = end - start;
  const number = length <= 6 ? plainNumber(text, start, end) : undefined;
  if (number === undefined) return false;
  if (number === 0) alleles.fill(NO_ALLELE, 2 * locus, 2 * locus + 2);
  else if (length === 4 || length === 6) {
    const base = length === 4 ? 100 : 1000;
    alleles[2 * locus] = Math.floor(number / base);
    alleles[2 * locus + 1] = number % base;
  } else {
    // 102 is what a spreadsheet makes of 0102.
    if (length !== 2 && (length !== 3 || /^[1-6]0[1-6]$/.test(String(number)))) return false;
    alleles[2 * locus] = number;
    alleles[2 * locus + 1] = NO_SECOND;
  }
  return true;
}

/** The genotypes follow the name's comma, and may go on over further lines. */
function readGenotypes(lines: readonly Line[], alleles: Int32Array, place: FailureDetails): void {
  const locusCount = alleles.length / 2;
  let locus = 0;
  for (const { bytes, number } of lines) {
    const cursor = new CellCursor(' ').open(bytes, bytes.indexOf(COMMA) + 1);
    for (; locus < locusCount && cursor.next(); locus++) {
      if (readGenotype(cursor, alleles, locus)) continue;
      const expected = 'Expected two or three digits for each allele, as in 0102; a spreadsheet drops the first 0.';
      throw dataError(`at locus ${grouped(locus + 1)}, ${quoted(cursor.string())} is no genotype. ${expected}`, {
        ...place,
        line: number,
      });
    }
    locus += cursor.countRest();
  }
  if (locus === locusCount) return;
  throw dataError(
    `the sample has ${counted(locus, 'genotype')}, but the lines under the title name ${counted(locusCount, 'locus', 'loci')}.`,
    place,
  );
}

/** Until `namePopulations`, a sample's population is the number of its Pop line, with any name that stands there. */
async function* sampleRows(file: TextFile, { line: firstLine, snps }: Loci): AsyncGenerator<NumberedRow> {
  let held: Line[] = [];
  let population = '';
  const heldRow = (): NumberedRow => {
    const [lines, { bytes, number, progress }] = [held, held[0]];
    const place = { file: file.path, line: number };
    const comma = bytes.indexOf(COMMA);
    if (comma < 0) throw dataError("the sample's name is not followed by a comma.", place);
    const name = checkName(decodeText(bytes, 0, Math.min(comma, 4096)).trim().replace(/^"|"$/g, ''), place);
    held = [];
    return {
      sample: { name, population },
      place,
      progress,
      read: (alleles) => readGenotypes(lines, alleles, { ...place, sample: name }),
    };
  };
  for await (const line of readLines(file)) {
    if (line.number < firstLine || (isComment(line.bytes) && !isSampleLine(line))) continue;
    const label = populationLine(line);
    const isNew = label !== undefined || line.bytes.includes(COMMA);
    if (held.length > 0 && (isNew || held.length > snps.length)) yield heldRow();
    if (held.length > 0) checkLineLength(line.end - held[0].end, { file: file.path, line: held[0].number });
    if (label === undefined) held.push(line);
    else population = `${line.number} ${label}`;
  }
  if (held.length > 0) yield heldRow();
}

/** Genepop calls a population after its last sample. Two of one name stay two. */
function namePopulations(samples: Sample[], context: OpenContext): Sample[] {
  const lastNames = new Map(samples.map(({ name, population = '' }) => [population, name]));
  const names = new Map<string, string>();
  const taken = new Set<string>();
  for (const [key, lastName] of lastNames) {
    const wanted = key.slice(key.indexOf(' ') + 1) || lastName;
    let name = wanted === '' || taken.has(wanted) ? `pop${names.size + 1}` : wanted;
    while (taken.has(name)) name += '_';
    names.set(key, name);
    taken.add(name);
  }
  if (samples.some(({ name, population = '' }) => population.endsWith(' ') && name !== lastNames.get(population))) {
    context.say('Note', 'As in Genepop, each population is called after its last sample. Give --pops for other names.');
  }
  return samples.map(({ name, population = '' }) => ({
    name: name || (names.get(population) ?? ''),
    population: names.get(population),
  }));
}

export async function openText({ file, lines }: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  const loci = await readLoci(file, context);
  return openNumbered(
    {
      origin: originOf(file, 'genepop', options.map),
      snps: await placeSnps(loci.snps, options.map, context),
      rows: () => sampleRows(file, loci),
      missing: 0,
      areBases: saysBases(lines[0].text),
      nameSamples: (samples) =>
        numberRepeats(withPopulationPrefix(namePopulations(samples, context), context), file.path, context),
    },
    options,
    context,
  );
}
