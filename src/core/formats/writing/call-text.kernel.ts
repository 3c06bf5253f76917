import type { ByteWriter } from '../../text/byte-writer.ts';
import { heap, kernels, withScratch } from '../../wasm/machine.ts';
import type * as Kernel from './call-text.kernel.as.ts';
import { CELL_BYTES, STYLE_BYTES } from './call-text.layout.as.ts';

/** The text of each kind of call, with its separator: at most seven ASCII characters. */
export interface Cells {
  a: string;
  h: string;
  b: string;
  missing: string;
  /** A phased heterozygote with allele 1 or allele 2 on its first haplotype. Both default to `h`. */
  oneFirst?: string;
  twoFirst?: string;
  /** A haploid call of allele 1 or allele 2. They default to `a` and `b`. */
  haploidA?: string;
  haploidB?: string;
}

/** One packed row. */
export interface CallRow {
  calls: Uint8Array;
  phase?: Uint8Array;
}

/** Bounds the scratch memory for a row of any length. A multiple of 16. */
const CALLS_AT_ONCE = 1 << 16;

/** Turns packed calls into text. A style is the cells for one pair of alleles. */
export class CallFormatter {
  private readonly cellsOf: (allele1: string, allele2: string) => Cells;
  private readonly known = new Map<string, number>();
  private palette: Buffer = Buffer.alloc(0);

  constructor(cellsOf: (allele1: string, allele2: string) => Cells) {
    this.cellsOf = cellsOf;
  }

  styleOf(allele1: string, allele2: string): number {
    const key = `${allele1}/${allele2}`;
    if (!this.known.has(key)) {
      const {
        a,
        h,
        b,
        missing,
        oneFirst = h,
        twoFirst = h,
        haploidA = a,
        haploidB = b,
      } = this.cellsOf(allele1, allele2);
      const style = Buffer.alloc(STYLE_BYTES);
      [h, oneFirst, twoFirst]
        .flatMap((heterozygote) => [a, heterozygote, b, missing])
        .concat(haploidA, h, haploidB, missing)
        .forEach((cell, state) => {
          style[(state + 1) * CELL_BYTES - 1] = style.write(cell, state * CELL_BYTES, CELL_BYTES - 1, 'latin1');
        });
      this.palette = Buffer.concat([this.palette, style]);
      this.known.set(key, this.known.size);
    }
    return this.known.get(key) as number;
  }

  /** Writes `count` calls: a SNP's, in one style, or a sample's, each in the style of its SNP. */
  write(text: ByteWriter, { calls, phase }: CallRow, count: number, styles: number | Uint16Array): void {
    const { spellAlike, spellEach } = kernels<typeof Kernel>();
    for (let first = 0; first < count; first += CALLS_AT_ONCE) {
      const length = Math.min(CALLS_AT_ONCE, count - first);
      withScratch((scratch) => {
        const copyIn = (row: Uint8Array): number => scratch.copyIn(row.subarray(first / 4, (first + length + 3) >>> 2));
        const [codes, phases] = [copyIn(calls), phase ? copyIn(phase) : 0];
        const target = scratch.reserve((length + 1) * CELL_BYTES);
        let end: number;
        if (typeof styles === 'number') {
          const style = scratch.copyIn(this.palette.subarray(styles * STYLE_BYTES, (styles + 1) * STYLE_BYTES));
          end = spellAlike(codes, phases, length, style, target);
        } else {
          const chosen = scratch.copyIn(styles.subarray(first, first + length));
          end = spellEach(codes, phases, length, scratch.copyIn(this.palette), chosen, target);
        }
        text.bytes(heap().subarray(target, end));
      });
    }
  }
}
