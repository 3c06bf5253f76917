/** Which numbers stand for alleles in a file, and whether its markers are SNPs. */
import { max } from 'd3-array';
import { ambiguity, type FailureDetails } from '../../errors.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { microsatelliteError } from '../misreading.ts';

/** In place of an allele's number. */
export const NO_ALLELE = -1;
/** In place of the second allele of a haploid call. */
export const NO_SECOND = -2;

/** Each becomes a digit. */
const MOST_NUMBERS = 9;
/** What people write for a missing allele where they do not write a negative number. */
const MISSING_CODES = [0, 9, 99, 999];

function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export class AlleleCensus {
  /** In order of appearance; a number's place here is its bit in the masks. */
  private readonly numbers: number[] = [];
  private readonly atLocus: Uint16Array;
  private inHeterozygotes = 0;
  private hasMissing = false;

  constructor(locusCount: number) {
    this.atLocus = new Uint16Array(locusCount);
  }

  /** Takes the two alleles of each locus of one sample. */
  add(alleles: Int32Array, place: FailureDetails): void {
    for (let locus = 0; locus < this.atLocus.length; locus++) {
      const first = this.bitOf(alleles[2 * locus], place);
      const second = this.bitOf(alleles[2 * locus + 1], place);
      this.atLocus[locus] |= first | second;
      if (first !== second && first !== 0 && second !== 0) this.inHeterozygotes |= first | second;
    }
  }

  private bitOf(allele: number, { file }: FailureDetails): number {
    if (allele < 0) {
      this.hasMissing ||= allele === NO_ALLELE;
      return 0;
    }
    const known = this.numbers.indexOf(allele);
    if (known >= 0) return 1 << known;
    if (this.numbers.length > MOST_NUMBERS) throw this.tooManyNumbers(file);
    return 1 << (this.numbers.push(allele) - 1);
  }

  private tooManyNumbers(file?: string): Error {
    return microsatelliteError(`their alleles have more than ${MOST_NUMBERS} different numbers`, { file });
  }

  /** The number that marks a missing allele, if any, in a file that does not say. Such a number comes in pairs. */
  missingNumber(file: string): number | undefined {
    const suspect = MISSING_CODES.find((code) => this.numbers.includes(code));
    if (suspect === undefined || this.numbers.every((number) => number <= 1)) return undefined;
    this.alleles(suspect, file);
    const bit = 1 << this.numbers.indexOf(suspect);
    const isThird = this.atLocus.some((bits) => (bits & bit) !== 0 && bitCount(bits) > 2);
    if ((this.inHeterozygotes & bit) !== 0) {
      if (this.hasMissing || !isThird) return undefined;
    } else if (suspect === 0 && !this.hasMissing && (isThird || this.inHeterozygotes !== 0)) return 0;
    const choices = [
      { value: String(suspect), meaning: `${suspect} marks a missing allele` },
      { value: '-9', meaning: `${suspect} is an allele, and only negative numbers are missing` },
    ];
    const advice = `Give --in-missing ${suspect} if it marks missing data, or --in-missing -9 if it is an allele.`;
    throw ambiguity(`the number ${suspect} can be read in two ways.`, advice, {
      file,
      parameter: 'inMissing',
      choices,
    });
  }

  /** The numbers that are alleles, rising. Refuses markers that are no SNPs. */
  alleles(missing: number | undefined, file: string, advice = ''): number[] {
    const alleles = this.numbers.filter((number) => number !== missing).sort((a, b) => a - b);
    if (alleles.length > MOST_NUMBERS) throw this.tooManyNumbers(file);
    const ignored = missing === undefined || !this.numbers.includes(missing) ? 0 : 1 << this.numbers.indexOf(missing);
    const counts = this.atLocus.map((bits) => bitCount(bits & ~ignored));
    const most = max(counts) ?? 0;
    const crowded = counts.filter((count) => count > 2).length;
    if (most <= 4 && crowded * 2 <= counts.length) return alleles;
    const evidence = `${grouped(crowded)} of ${counted(counts.length, 'locus', 'loci')} have more than two alleles, and one has ${most}`;
    throw microsatelliteError(evidence, { file }, advice);
  }
}
