import { dataError, type FailureDetails, type PeasError } from '../errors.ts';
import type { Snp } from '../genotypes/snp.ts';
import { checkName, MAX_NAME_LENGTH } from '../limits.ts';
import { decodeText } from '../text/decode.ts';
import { counted, grouped, quoted } from '../text/phrases.ts';
import { knownAllele } from './calls/alleles.ts';
import { isMissingWord } from './calls/codings.ts';

/** The value of a cell of up to 15 digits and nothing else. */
export function plainNumber(text: Uint8Array, start: number, end: number): number | undefined {
  if (end <= start || end - start > 15) return undefined;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text[at] - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return value;
}

/** A number in the form 1.5E+07, unless it may have been rounded. */
function scientificPosition(text: string, place: FailureDetails): number | undefined {
  const [, whole, decimals = '', power] = /^(\d)(?:[.,](\d+))?e\+?(\d{1,2})$/i.exec(text) ?? [];
  const position = Number(`${whole}.${decimals}e${power}`);
  if (!Number.isSafeInteger(position)) return undefined;
  // R writes this form only where it is exact and shorter. A spreadsheet rounds, by default to two decimals and with E.
  const isShortForm = text.length < String(position).length && !(decimals.length >= 2 && text.includes('E'));
  if (decimals.length >= Number(power) || isShortForm) return position;
  const advice = 'Format the column as a whole number and save it again from the original.';
  throw dataError(`the position ${quoted(text)} has lost digits, as a spreadsheet rounds them. ${advice}`, place);
}

/** 0 for a position that is missing. */
export function parsePosition(text: string, place: FailureDetails): number {
  if (isMissingWord(text)) return 0;
  if (/^\d{1,3}((,\d{3}){1,4}(\.0+)?|(\.\d{3}){2,4}(,0+)?|([\s'’]\d{3}){1,4}([.,]0+)?)$/.test(text)) {
    return Number(text.replace(/[.,](0{1,2}|0{4,})$|\D/g, ''));
  }
  // 14.000 could be either fourteen or fourteen thousand.
  if (/^\+?\d{1,15}([.,]0+)?$/.test(text) && !/^\d{1,3}\.000$/.test(text)) return Number.parseInt(text, 10);
  const position = scientificPosition(text, place);
  if (position !== undefined) return position;
  throw dataError(`the position ${quoted(text)} is not a whole number of base pairs.`, place);
}

/** In PLINK's files a negative position marks a SNP to leave out. Here it is -1. */
export function parsePlinkPosition(text: string, place: FailureDetails): number {
  return /^-0*[1-9]\d*$/.test(text) ? -1 : parsePosition(text, place);
}

export function parseStrand(text: string, place: FailureDetails): Snp['strand'] {
  if (/^'?(\+1?|1|f|fwd|forward|plus)$/i.test(text)) return '+';
  if (/^'?([-–—−‐]1?|r|rev|reverse|minus)$/i.test(text)) return '-';
  if (isMissingWord(text) || /^(0|u|unknown|top|bot)$/i.test(text)) return '';
  throw dataError(`the strand ${quoted(text)} is neither + nor -.`, place);
}

export function parseSnpId(text: string, place: FailureDetails): string {
  return text === '.' || text === 'NA' ? '' : checkName(text, place);
}

/** PLINK's 0 stands for a chromosome that is not given. 1.0 is what pandas makes of 1 in a column with gaps. */
export function parseChromosome(text: string, place: FailureDetails): string {
  return checkName(text, place).replace(/^(\d+)[.,]0$/, '$1') || '0';
}

/** From the cells that a file has for it. */
export function parseSnp(
  cells: Partial<Record<keyof Pick<Snp, 'id' | 'chrom' | 'pos' | 'allele1' | 'allele2'>, string>>,
  place: FailureDetails,
): Snp {
  const { id = '', chrom = '0', pos = '', allele1 = '', allele2 = '' } = cells;
  return {
    id: parseSnpId(id, place),
    chrom: parseChromosome(chrom, place),
    pos: parsePosition(pos, place),
    allele1: knownAllele(allele1),
    allele2: knownAllele(allele2),
    strand: '',
  };
}

/** `but` says what the width should be. */
export function widthError(found: number, but: string, place: FailureDetails): PeasError {
  return dataError(`the row has ${counted(found, 'column')}, but ${but}.`, place);
}

export function rowLengthError(found: number, expected: number, place: FailureDetails, namedIn?: string): PeasError {
  const source = namedIn ? `the samples in ${namedIn} need` : 'the header has';
  return widthError(found, `${source} ${grouped(expected)}. Mend or remove the row`, place);
}

/** Whether a cell is an ID just as its bytes stand, so that it needs no string. */
export function isPlainId(text: Uint8Array, start: number, end: number): boolean {
  if (end - start < 3 || end - start > MAX_NAME_LENGTH) return false;
  for (let at = start; at < end; at++) if (text[at] <= 34 || text[at] > 126) return false;
  return true;
}

const SINGLE_ALLELES = Array.from({ length: 256 }, (_, byte) => knownAllele(String.fromCharCode(byte)));

/** Reads the fields of SNP rows straight from bytes, without a string for the line. */
export class FieldReader {
  private readonly file: string;
  private lastChromosome = '0';

  constructor(file: string) {
    this.file = file;
  }

  id(text: Buffer, start: number, end: number, line: number): string {
    if (end - start === 1 && text[start] === 46) return '';
    const id = decodeText(text, start, Math.min(end, start + 4 * MAX_NAME_LENGTH + 4));
    return parseSnpId(id, { file: this.file, line });
  }

  /** Rows of one chromosome share one string. */
  chromosome(text: Buffer, start: number, end: number, line: number): string {
    const last = this.lastChromosome;
    let same = end - start === last.length;
    for (let index = 0; same && index < last.length; index++) same = text[start + index] === last.charCodeAt(index);
    if (!same) this.lastChromosome = checkName(decodeText(text, start, end), { file: this.file, line }) || '0';
    return this.lastChromosome;
  }

  position(text: Buffer, start: number, end: number, line: number): number {
    return (
      plainNumber(text, start, end) ?? parsePosition(decodeText(text, start, end).trim(), { file: this.file, line })
    );
  }

  /** In upper case; empty when unknown. */
  allele(text: Buffer, start: number, end: number): string {
    return end - start === 1 ? SINGLE_ALLELES[text[start]] : knownAllele(text.toString('latin1', start, end));
  }
}
