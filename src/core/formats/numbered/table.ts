/** What STRUCTURE, Genepop and GenAlEx share: a sample in each row, and a number for each allele. */
import { dataError, type FailureDetails } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { checkSampleCount } from '../../limits.ts';
import type { CellCursor } from '../../text/cells.ts';
import { firstFew, quoted } from '../../text/phrases.ts';
import { codingNamed, isMissingWord } from '../calls/codings.ts';
import { NO_LETTER } from '../calls/letters.kernel.ts';
import { plainNumber } from '../fields.ts';
import { inBatches } from '../named-snps.ts';
import type { OpenContext, Origin, ReadOptions, Source } from '../reader.ts';
import type { SampleRow } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import { AlleleCensus, NO_ALLELE, NO_SECOND } from './census.ts';

export interface NumberedRow {
  sample: Sample;
  place: FailureDetails;
  progress: number;
  /** Puts the two alleles of each locus into `alleles`, or throws what is wrong with them. */
  read(alleles: Int32Array): void;
}

export interface NumberedTable {
  origin: Origin;
  snps: Snp[];
  /** Gone through more than once. */
  rows(): AsyncIterable<NumberedRow>;
  /** The number for a missing allele, where the format or the file says it. Negative numbers always are. */
  missing?: number;
  /** The file says that 1 to 4 are A, C, G and T. */
  areBases: boolean;
  phased?: boolean;
  /** The file says that a call without its second allele is haploid, and no half call. */
  halvesAreHaploid?: boolean;
  nameSamples?(samples: Sample[]): Sample[];
}

/** Our own exports write 5 and 6 for alleles that are no bases. */
const BASES = { 1: 'A', 2: 'C', 3: 'G', 4: 'T' };
const NUMBERS = new Map([...'NACGT'].map((base, number) => [base, number || NO_ALLELE]));

/** Programs number the bases in different orders, so numbers stay numbers unless a title or comment tells. */
export function saysBases(text: string): boolean {
  return /\bStacks v\d|Alleles 1 to 4 are A, C, G and T/i.test(text);
}

export const HALVES_ARE_HAPLOID = 'A call without its second allele is haploid.';

/** The allele in the cursor's cell, or undefined where that is no whole number. */
function alleleNumberIn(cursor: CellCursor): number | undefined {
  const { text, start, end } = cursor;
  const number = end - start <= 9 ? plainNumber(text, start, end) : undefined;
  if (number !== undefined) return number;
  if (end - start === 2 && text[start] === 45 && text[start + 1] === 57) return NO_ALLELE;
  const cell = cursor.string();
  if (isMissingWord(cell) || /^[-−–]\d+([.,]0+)?$/.test(cell)) return NO_ALLELE;
  return /^\d{1,9}[.,]0{1,2}$/.test(cell) ? Number.parseInt(cell, 10) : undefined;
}

export interface AlleleCells {
  /** The columns before them. */
  leading: number;
  /** With one, every other place of the alleles is filled, from `copy` on. */
  cellsPerLocus: number;
  copy?: number;
  /** Bases may stand for their numbers. */
  takesBases?: boolean;
}

/** Fills `alleles` from the cursor's next cells, and returns how many of them the row has. */
export function readAlleles(
  cursor: CellCursor,
  alleles: Int32Array,
  cells: AlleleCells,
  place: FailureDetails,
): number {
  const { leading, cellsPerLocus, copy = 0, takesBases } = cells;
  let cell = 0;
  for (let at = copy; at < alleles.length && cursor.next(); at += 2 / cellsPerLocus, cell++) {
    const allele = alleleNumberIn(cursor) ?? (takesBases ? NUMBERS.get(cursor.string().toUpperCase()) : undefined);
    if (allele === undefined) {
      const expected = `Expected a whole number${takesBases ? ' or a base' : ''}.`;
      throw dataError(`in column ${leading + cell + 1}, ${quoted(cursor.string())} is no allele. ${expected}`, place);
    }
    alleles[at] = allele;
  }
  return cell;
}

/** A file's own count of its samples or populations that the rows do not bear out. `seen` is a sentence. */
export function warnOfCounts(seen: string, context: OpenContext): void {
  const advice = 'Unless rows were taken out or changed on purpose, the file is cut off or damaged.';
  context.check({ code: 'header-counts', level: 'warning', seen, effect: 'The rows were read as they are.', advice });
}

async function takeCensus(table: NumberedTable, alleles: Int32Array, context: OpenContext): Promise<AlleleCensus> {
  const census = new AlleleCensus(table.snps.length);
  let [sampleCount, sinceReport] = [0, 0];
  for await (const { read, place, progress } of table.rows()) {
    checkSampleCount(++sampleCount, place);
    read(alleles);
    census.add(alleles, place);
    sinceReport += alleles.length + 1000;
    if (sinceReport < 4_000_000) continue;
    sinceReport = 0;
    await context.progress('Counting alleles', progress);
  }
  return census;
}

/** An allele is one character here, so numbers beyond 1 to 9 are ranked. */
function digitsOf(numbers: readonly number[], file: string, context: OpenContext): Map<number, number> {
  const areDigits = numbers.every((number) => number >= 1 && number <= 9);
  if (!areDigits) {
    const pairs = numbers.map((number, rank) => `${number} is ${rank + 1}`);
    context.say('Note', `The alleles in ${file} were numbered anew: ${firstFew(pairs, 9)}.`);
  }
  return new Map(numbers.map((number, rank) => [number, 48 + (areDigits ? number : rank + 1)]));
}

export async function openNumbered(table: NumberedTable, options: ReadOptions, context: OpenContext): Promise<Source> {
  const { origin, snps } = table;
  const alleles = new Int32Array(2 * snps.length);
  const census = await takeCensus(table, alleles, context);
  const missing = options.inMissing ?? table.missing ?? census.missingNumber(origin.path);
  const numbers = census.alleles(missing, origin.path, 'If one of the numbers marks missing data, give --in-missing.');
  const digits = digitsOf(numbers, origin.path, context);
  const areBases =
    (table.areBases || options.inCoding === 'acgt') && numbers.every((number) => number >= 1 && number <= 9);

  async function* rows(): AsyncGenerator<SampleRow> {
    for await (const row of table.rows()) {
      const read: SampleRow['read'] = (letters) => {
        row.read(alleles);
        const [firsts, seconds] = letters.letters();
        for (let locus = 0; locus < snps.length; locus++) {
          const isLone = table.halvesAreHaploid && alleles[2 * locus + 1] === NO_ALLELE;
          const second = isLone ? NO_SECOND : alleles[2 * locus + 1];
          firsts[locus] = digits.get(alleles[2 * locus]) ?? NO_LETTER;
          if (second === NO_SECOND) letters.haploids.push(locus);
          seconds[locus] = second === NO_SECOND ? firsts[locus] : (digits.get(second) ?? NO_LETTER);
        }
      };
      yield { ...row, read };
    }
  }
  const sampleTable = {
    origin: { ...origin, layout: 'samples' as const },
    snpCount: snps.length,
    coding: codingNamed('alleles'),
    phased: table.phased,
    rows,
    snps: () => inBatches(snps),
    respelling: () => (areBases ? BASES : {}),
  };
  return openSampleTable(sampleTable, context, table.nameSamples);
}
