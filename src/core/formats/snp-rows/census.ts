/** Tells a table's coding, and how many of its columns hold no calls, from a sample of its cells. */
import { sum } from 'd3-array';
import { ambiguity, dataError } from '../../errors.ts';
import { grouped, quoted } from '../../text/phrases.ts';
import { type CodingName, isMissingWord, type TableCoding } from '../calls/codings.ts';

type Counts = Map<string, number>;
type Candidate = Exclude<CodingName, 'vcf' | 'ab' | 'alleles' | 'digits' | 'binary'>;

/** What counts as a call of each coding. A tie goes to the first. */
const CALLS: [Candidate, RegExp][] = [
  ['abh', /^[ABHU]$/],
  ['123', /^[0-3]$/],
  ['1122', /^([012][/|]?[012]|0)$/],
  ['acgt', /^([ACGTBIDN0+-][/|:]?[ACGTBIDN0+-]|[N0])$/],
  ['iupac', /^[ACGTRYSWKMN0]$/],
  ['012', /^([0129]|-[19])$/],
  ['-101', /^([019]|-[19])$/],
];

/** The columns that a HapMap dump adds, which TASSEL fills with NA. */
export const HAPMAP_EXTRA =
  /^(assembly(#|num|\.|_?id)?|genome_?build|cent(er|re)|(prot|assay|panel)(_?lsid)?|qc_?code)$/i;
/** Only so many columns are told apart; the rest are pooled. */
const MOST_EXTRA = 256;
const ENOUGH_CELLS = 10_000;
const MOST_CELLS = 3_000_000;

function matching(counts: Counts, pattern: RegExp): number {
  return sum(counts, ([cell, times]) => (pattern.test(cell) ? times : 0));
}

function patternOf(coding: Candidate): RegExp {
  // Lone bases among pairs are haploid calls, and pairs among lone letters are read too.
  const names = coding === 'acgt' || coding === 'iupac' ? ['acgt', 'iupac'] : [coding === 'dart' ? '012' : coding];
  return new RegExp(CALLS.flatMap(([name, { source }]) => (names.includes(name) ? [source] : [])).join('|'));
}

/** A lone base is a haploid call only where homozygotes have two letters. Many write A beside A/G. */
function lettersCoding(cells: Counts): Candidate {
  const homozygotes = matching(cells, /^([A-MO-Z]).?\1$/);
  const lone = matching(cells, /^[A-MO-Z]$/);
  return lone > 0 && (homozygotes === 0 || lone > matching(cells, /^[A-MO-Z].?[A-Z]$/)) ? 'iupac' : 'acgt';
}

/** A series is what follows Strand under one name: a column, or a row where samples are in rows. */
export class Census {
  private readonly series: Counts[] = [];
  private cellCount = 0;
  private nextLook = ENOUGH_CELLS;

  add(series: number, cell: string): void {
    const index = Math.min(series, MOST_EXTRA);
    while (this.series.length <= index) this.series.push(new Map());
    const counts = this.series[index];
    const key =
      cell.length === 1
        ? cell.toUpperCase()
        : cell
            .slice(0, 40)
            .toUpperCase()
            .replace(/^[−–](?=\d)/, '-')
            .replace(/^(-?\d)[.,]0$/, '$1');
    if (counts.size < 1000 || counts.has(key)) counts.set(key, (counts.get(key) ?? 0) + 1);
    this.cellCount++;
  }

  /** Whether more cells would hardly change the verdict. */
  isEnough(): boolean {
    if (this.cellCount < this.nextLook) return false;
    this.nextLook = this.cellCount * 2;
    const decisive = matching(this.pooled(this.series.length >> 1), /^([BH3CGT]|[12ACGT][/|]?[2ACGT])$/);
    return decisive >= 20 || this.cellCount >= MOST_CELLS;
  }

  /** The leading series that hold something other than calls, with any empty ones between them. */
  extraCount(names: readonly string[], declared?: TableCoding): number {
    const pattern = patternOf(declared ?? this.likeliest(this.pooled(this.series.length >> 1), this.pooled(0)));
    let extra = 0;
    for (let index = 0; index < Math.min(names.length, MOST_EXTRA); index++) {
      const cells = [...(this.series[index] ?? [])].filter(([cell]) => !isMissingWord(cell));
      const calls = matching(new Map(cells), pattern);
      const others = sum(cells, ([, times]) => times) - calls;
      // One short stray cell is more likely a mistyped call, which must be reported rather than hidden.
      const isText = others > 2 * calls && (others > 1 || cells[0][0].length > 2);
      if (isText || (HAPMAP_EXTRA.test(names[index]) && calls <= others)) extra = index + 1;
      else if (cells.length > 0) break;
    }
    return extra;
  }

  /** How many series from `first` on hold nothing but an NA or a blank that no later series uses for missing. */
  emptyCount(first: number): number {
    const isEmpty = (counts: Counts): boolean => [...counts.keys()].every((cell) => /^(NA|\.|)$/.test(cell));
    const count = this.series.slice(first).findIndex((counts) => !isEmpty(counts));
    const later = this.series.slice(first + count);
    return count > 0 && !later.some((counts) => ['NA', '.', ''].some((cell) => counts.has(cell))) ? count : 0;
  }

  /** `declared` is --in-coding. */
  coding(extraCount: number, file: string, declared?: TableCoding): Candidate {
    const cells = this.pooled(extraCount);
    if (declared && declared !== 'acgt') return declared;
    const coding = declared ?? this.likeliestFrom(extraCount);
    if (coding === 'acgt' || coding === 'iupac') return lettersCoding(cells);
    if (coding === '012') this.askOfMinusOne(extraCount, file);
    const hasCalls = matching(cells, /^[12]$/) > 0;
    if (coding === '012' || (coding === '123' && hasCalls && !cells.has('3'))) throw this.dosageQuestion(file);
    if (coding === '1122' && matching(cells, /^0[/|]?1$/) > 0 && matching(cells, /2/) === 0) {
      const problem = `calls such as ${quoted('0/1')} belong in a VCF; a table numbers its alleles 1 and 2, as in 11, 12 and 22.`;
      throw dataError(problem, { file });
    }
    return coding;
  }

  /** How many cells from series `from` on are like this. */
  times(from: number, pattern: RegExp): number {
    return matching(this.pooled(from), pattern);
  }

  likeliestFrom(from: number): Candidate {
    const cells = this.pooled(from);
    const coding = this.likeliest(cells, cells);
    return coding === 'acgt' || coding === 'iupac' ? lettersCoding(cells) : coding;
  }

  /** Where -1 occurs and 2 never does, it is more likely a homozygote than a missing call. */
  askOfMinusOne(from: number, file: string): void {
    if (this.times(from, /^-1$/) === 0 || this.times(from, /^2$/) > 0) return;
    const found = `the ${grouped(this.cellCount)} calls examined are -1, 0 and 1, with no 2.`;
    const advice =
      'Give --in-coding -101 if -1 and 1 are the homozygotes and 0 is the heterozygote, or --in-coding 012 if -1 marks a missing call.';
    const choices = [
      { value: '-101', meaning: '-1 and 1 are the homozygotes, 0 is the heterozygote' },
      { value: '012', meaning: '0 and 1 count copies of the second allele, -1 is missing' },
    ];
    throw ambiguity(found, advice, { file, parameter: 'inCoding', choices });
  }

  private pooled(from: number): Counts {
    const pool: Counts = new Map();
    for (const counts of this.series.slice(from)) {
      for (const [cell, times] of counts) if (!isMissingWord(cell)) pool.set(cell, (pool.get(cell) ?? 0) + times);
    }
    return pool;
  }

  /** By majority, so that a mistyped call is reported where it stands. `tieBreak` is a wider sample. */
  private likeliest(cells: Counts, tieBreak: Counts): Candidate {
    const scores = CALLS.map(([name, pattern]) => ({
      name,
      near: matching(cells, pattern),
      wide: matching(tieBreak, pattern),
    }));
    return scores.sort((a, b) => b.near - a.near || b.wide - a.wide)[0].name;
  }

  private dosageQuestion(file: string): Error {
    const found = `the ${grouped(this.cellCount)} calls examined are 0, 1 and 2 with no 3, which can be read in two ways.`;
    const advice =
      'Give --in-coding 123 if 1 and 2 are the homozygotes and 0 is missing, or --in-coding 012 if they count copies of the second allele.';
    const choices = [
      { value: '123', meaning: '1 and 2 are the homozygotes, 0 is missing' },
      { value: '012', meaning: '0, 1 and 2 count copies of the second allele' },
    ];
    return ambiguity(found, advice, { file, parameter: 'inCoding', choices });
  }
}
