/** What is needed to match the rows of several files, in typed arrays: there may be many millions. */
import { chromosomeKey } from '../genome/chromosomes.ts';
import type { AlleleRow } from './alleles.ts';

export const [NAMED, BLIND, PLUS, MINUS] = [1, 2, 4, 8];

/** The keys of one block. Ends count from the block's start. */
export interface RowKeys {
  chromosomes: { chrom: string; firstRow: number }[];
  positions: Float64Array;
  /** Two character codes a row, 0 for unknown. */
  alleles: Uint8Array;
  /** For a file that states REF: its character code, and two numbers a row, the copies of each allele. */
  references?: Uint8Array;
  copies?: Uint32Array;
  flags: Uint8Array;
  ids: Uint8Array;
  idEnds: Uint32Array;
  rowEnds: Float64Array;
}

export function alleleOf(code: number): string {
  return code === 0 ? '' : String.fromCharCode(code);
}

/** Rows are numbered through all inputs, in the order of the inputs. */
export class RowIndex {
  readonly count: number;
  readonly inputs: Uint32Array;
  /** Each as the first input that has it spells it. */
  readonly chromosomeNames: string[] = [];
  readonly chromosomes: Uint32Array;
  readonly positions: Float64Array;
  /** Where each row starts in the spool, and then where the last ends. */
  readonly offsets: Float64Array;
  private readonly alleles: Uint8Array;
  private readonly references: Uint8Array;
  private readonly copies: Uint32Array;
  private readonly flags: Uint8Array;
  private readonly ids: Buffer;
  private readonly idStarts: Float64Array;

  constructor(blocks: readonly { input: number; keys: RowKeys }[]) {
    const count = blocks.reduce((total, { keys }) => total + keys.flags.length, 0);
    this.count = count;
    this.inputs = new Uint32Array(count);
    this.chromosomes = new Uint32Array(count);
    this.positions = new Float64Array(count);
    this.offsets = new Float64Array(count + 1);
    this.alleles = new Uint8Array(count * 2);
    this.references = new Uint8Array(count);
    this.copies = new Uint32Array(blocks.some(({ keys }) => keys.copies) ? count * 2 : 0);
    this.flags = new Uint8Array(count);
    this.ids = Buffer.concat(blocks.map(({ keys }) => keys.ids));
    this.idStarts = new Float64Array(count + 1);

    const numbers = new Map<string, number>();
    let first = 0;
    for (const { input, keys } of blocks) {
      const end = first + keys.flags.length;
      this.inputs.fill(input, first, end);
      this.positions.set(keys.positions, first);
      this.alleles.set(keys.alleles, first * 2);
      if (keys.references) this.references.set(keys.references, first);
      if (keys.copies) this.copies.set(keys.copies, first * 2);
      this.flags.set(keys.flags, first);
      for (const [run, { chrom, firstRow }] of keys.chromosomes.entries()) {
        const key = chromosomeKey(chrom);
        if (!numbers.has(key)) numbers.set(key, this.chromosomeNames.push(chrom) - 1);
        const lastRow = keys.chromosomes[run + 1]?.firstRow ?? keys.flags.length;
        this.chromosomes.fill(numbers.get(key) as number, first + firstRow, first + lastRow);
      }
      for (let row = first; row < end; row++) {
        this.offsets[row + 1] = this.offsets[first] + keys.rowEnds[row - first];
        this.idStarts[row + 1] = this.idStarts[first] + keys.idEnds[row - first];
      }
      first = end;
    }
  }

  isNamed(row: number): boolean {
    return (this.flags[row] & NAMED) !== 0;
  }

  id(row: number): string {
    return this.ids.toString('utf8', this.idStarts[row], this.idStarts[row + 1]);
  }

  alleleRow(row: number): AlleleRow {
    const flags = this.flags[row];
    const declared = flags & PLUS ? '+' : '';
    return {
      allele1: alleleOf(this.alleles[row * 2]),
      allele2: alleleOf(this.alleles[row * 2 + 1]),
      strand: flags & MINUS ? '-' : declared,
      blind: (flags & BLIND) !== 0,
      reference: alleleOf(this.references[row]),
      copies1: this.copies[row * 2] ?? 0,
      copies2: this.copies[row * 2 + 1] ?? 0,
    };
  }

  sameId(a: number, b: number): boolean {
    const { ids, idStarts } = this;
    const length = idStarts[a + 1] - idStarts[a];
    if (length !== idStarts[b + 1] - idStarts[b]) return false;
    for (let at = 0; at < length; at++) if (ids[idStarts[a] + at] !== ids[idStarts[b] + at]) return false;
    return true;
  }

  /** A VCF gives a SNP several IDs as a;b. */
  shareId(a: number, b: number): boolean {
    if (this.sameId(a, b)) return true;
    const others = this.id(b).split(';');
    return this.id(a)
      .split(';')
      .some((id) => others.includes(id));
  }

  sameAlleles(a: number, b: number): boolean {
    const { alleles, flags } = this;
    if (this.references[a] !== this.references[b]) return false;
    return alleles[a * 2] === alleles[b * 2] && alleles[a * 2 + 1] === alleles[b * 2 + 1] && flags[a] === flags[b];
  }

  sameSite(a: number, b: number): boolean {
    return this.positions[a] === this.positions[b] && this.chromosomes[a] === this.chromosomes[b];
  }

  /** FNV-1a. */
  idHash(row: number): number {
    let hash = 0x811c9dc5;
    for (let at = this.idStarts[row]; at < this.idStarts[row + 1]; at++)
      hash = Math.imul(hash ^ this.ids[at], 16777619);
    return hash;
  }

  siteHash(row: number): number {
    return (this.positions[row] | 0) ^ Math.imul(this.chromosomes[row], 0x85ebca6b);
  }
}

/** Sets of rows as linked lists in ascending order. A set is known by its first row, its head. */
export class RowSets {
  private readonly next: Uint32Array;
  private readonly follows: Uint8Array;

  /** Every row starts as a set of its own. */
  constructor(count: number) {
    this.next = new Uint32Array(count);
    this.follows = new Uint8Array(count);
  }

  /** Puts the rows that `takesPart` and that are the `same` into one set. */
  static by(
    count: number,
    takesPart: (row: number) => boolean,
    hash: (row: number) => number,
    same: (a: number, b: number) => boolean,
  ): RowSets {
    const sets = new RowSets(count);
    const bits = Math.ceil(Math.log2(count * 1.3 + 2));
    // Open addressing; a slot holds the last row of its set, plus one.
    const slots = new Uint32Array(2 ** bits);
    for (let row = 0; row < count; row++) {
      if (!takesPart(row)) continue;
      let slot = Math.imul(hash(row), 0x9e3779b1) >>> (32 - bits);
      while (slots[slot] !== 0 && !same(slots[slot] - 1, row)) slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] !== 0) sets.link(slots[slot] - 1, row);
      slots[slot] = row + 1;
    }
    return sets;
  }

  link(last: number, row: number): void {
    this.next[last] = row;
    this.follows[row] = 1;
  }

  isHead(row: number): boolean {
    return this.follows[row] === 0;
  }

  rowsOf(head: number): number[] {
    const rows = [head];
    for (let row = this.next[head]; row !== 0; row = this.next[row]) rows.push(row);
    return rows;
  }

  /** Visits the sets of two rows or more. */
  forEachShared(visit: (rows: number[]) => void): void {
    for (let row = 0; row < this.next.length; row++) if (this.next[row] && this.isHead(row)) visit(this.rowsOf(row));
  }
}
