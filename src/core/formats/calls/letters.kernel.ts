import { CALL_MISSING, codeAt, HAPLOID, rowBytesFor, setCode } from '../../genotypes/packing.ts';
import { heap, kernels, type Scratch, view } from '../../wasm/machine.ts';
import type * as Kernel from './letters.kernel.as.ts';
import { COMMON_CHARACTERS, COMMON_LETTERS, NO_LETTER } from './letters.layout.as.ts';

export { NO_LETTER };

/** The letter that each upper-case character stands for, in tables of 128; 0 where it may not appear. */
export interface LetterTables {
  /** For the characters of a call such as AG or A/G. */
  paired: Uint8Array;
  /** The two letters of a call of one character. */
  loneFirst: Uint8Array;
  loneSecond: Uint8Array;
}

/** What is known of each SNP while samples are read one by one. An allele of 0 has not been seen yet. */
export interface AlleleColumns {
  alleles1: Uint8Array;
  alleles2: Uint8Array;
  /** Not 0 for a SNP that has shown a third letter. */
  strays: Uint8Array;
}

/** The arrays are views of kernel memory: copy them before the next kernel call. */
export interface PackedLetters {
  calls: Uint8Array;
  phase?: Uint8Array;
  halfCalls: number;
  /** Calls with a letter that is neither allele. */
  thirds: number;
}

/** Commonest last, so that they win a slot that two characters share. */
const QUICK_CHARACTERS = Buffer.from('9.-?MKWSYR4321UHB0NTGCA');

/** Copies a table, and fills its unused first 32 entries with the short cut that the kernel tries first. */
function loadTable(scratch: Scratch, table: Uint8Array): number {
  const address = scratch.copyIn(table);
  for (const character of QUICK_CHARACTERS) {
    if (table[character] === 0) continue;
    heap()[address + COMMON_CHARACTERS + (character & 15)] = character;
    heap()[address + COMMON_LETTERS + (character & 15)] = table[character];
  }
  return address;
}

/** The two letters of each call in one row of text, in kernel memory. It lives as long as its scratch space. */
export class LetterRow {
  readonly count: number;
  /** The calls that are one allele, given as both letters. */
  readonly haploids: number[] = [];
  private readonly kernel = kernels<typeof Kernel>();
  private readonly rowBytes: number;
  private readonly phased: boolean;
  private views?: { heap: Uint8Array; calls: Uint8Array; phase?: Uint8Array; halves: Int32Array };
  private readonly at: Record<
    'paired' | 'loneFirst' | 'loneSecond' | 'text' | 'firsts' | 'seconds' | 'calls' | 'phase' | 'halves',
    number
  > &
    Record<keyof AlleleColumns, number>;

  constructor(scratch: Scratch, count: number, tables: LetterTables, phased: boolean) {
    this.count = count;
    this.rowBytes = rowBytesFor(count);
    this.phased = phased;
    const plane = (): number => scratch.reserve(count + 16);
    this.at = {
      paired: loadTable(scratch, tables.paired),
      loneFirst: loadTable(scratch, tables.loneFirst),
      loneSecond: loadTable(scratch, tables.loneSecond),
      text: scratch.reserve(count * 4 + 64),
      firsts: plane(),
      seconds: plane(),
      alleles1: plane(),
      alleles2: plane(),
      strays: plane(),
      calls: scratch.zeroed(this.rowBytes),
      phase: scratch.zeroed(this.rowBytes),
      halves: scratch.reserve(4),
    };
  }

  /** Views that die at the next allocation. */
  letters(): [firsts: Uint8Array, seconds: Uint8Array] {
    return [view(Uint8Array, this.at.firsts, this.count), view(Uint8Array, this.at.seconds, this.count)];
  }

  /** Reads cells of one width with one `separator` between them, and a `joint` inside those of width 3. */
  scan(cells: Uint8Array, width: 1 | 2 | 3, separator: number, joint: number): boolean {
    const { at, count } = this;
    if (cells.length !== count * (width + 1) - 1) return false;
    heap().set(cells, at.text);
    heap()[at.text + cells.length] = separator;
    const firstTable = width === 1 ? at.loneFirst : at.paired;
    const secondTable = width === 1 ? at.loneSecond : at.paired;
    return (
      this.kernel.scanLetters(
        at.text,
        count,
        width,
        separator,
        joint,
        firstTable,
        secondTable,
        at.firsts,
        at.seconds,
      ) !== 0
    );
  }

  /** Makes these calls missing. */
  without(calls: readonly number[]): this {
    const [bytes, { firsts, seconds }] = [heap(), this.at];
    for (let at = 0; at < calls.length; at++) bytes[firsts + calls[at]] = bytes[seconds + calls[at]] = NO_LETTER;
    return this;
  }

  /** For a row that is one SNP. */
  packSnp(allele1: number, allele2: number): PackedLetters {
    heap()[this.at.alleles1] = allele1;
    heap()[this.at.alleles2] = allele2;
    return this.pack(0);
  }

  /** For a row that is one sample. Brings `columns` up to date. */
  packSample(columns: AlleleColumns): PackedLetters {
    const planes = ['alleles1', 'alleles2', 'strays'] as const;
    for (const plane of planes) heap().set(columns[plane], this.at[plane]);
    const packed = this.pack(this.at.strays);
    for (const plane of planes) columns[plane].set(view(Uint8Array, this.at[plane], this.count));
    return packed;
  }

  private pack(strays: number): PackedLetters {
    const { at, rowBytes, count } = this;
    const phase = this.phased ? at.phase : 0;
    const thirds = this.kernel.packLetters(
      at.firsts,
      at.seconds,
      count,
      at.alleles1,
      at.alleles2,
      strays,
      at.calls,
      phase,
      at.halves,
    );
    if (this.views?.heap !== heap()) {
      const [calls, orders] = [at.calls, at.phase].map((address) => view(Uint8Array, address, rowBytes));
      this.views = { heap: heap(), calls, phase: phase ? orders : undefined, halves: view(Int32Array, at.halves, 1) };
    }
    const { calls, halves } = this.views;
    return {
      calls,
      phase: this.haploids.length > 0 ? this.marked(calls) : this.views.phase,
      halfCalls: halves[0],
      thirds,
    };
  }

  private marked(calls: Uint8Array): Uint8Array {
    const phase = view(Uint8Array, this.at.phase, this.rowBytes);
    if (!this.phased) phase.fill(0);
    for (const call of this.haploids) if (codeAt(calls, 0, call) !== CALL_MISSING) setCode(phase, 0, call, HAPLOID);
    return phase;
  }
}
