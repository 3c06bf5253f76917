/** Where a data set's SNPs lie, and whether they are in order. */
import type { SnpColumns } from '../genotypes/snp-columns.ts';
import { chromosomeKey } from './chromosomes.ts';

/** The SNPs that a chunk or a data set has on one chromosome. */
export interface Span {
  chrom: string;
  /** The lowest and the highest position. */
  from: number;
  to: number;
  snpCount: number;
}

export interface Spans {
  /** One for each chromosome, in order of first appearance. */
  spans: Span[];
  /** Each chromosome is in one piece, with positions that never fall. */
  sorted: boolean;
}

/** Joins the spans of consecutive pieces of a data set. */
export class SpanJoiner {
  private readonly known = new Map<string, Span>();
  private last: Span | undefined;
  sorted = true;

  get chromosomeCount(): number {
    return this.known.size;
  }

  add({ spans, sorted }: Spans): void {
    this.sorted &&= sorted;
    for (const span of spans) {
      const key = chromosomeKey(span.chrom);
      const known = this.known.get(key);
      if (known && (known !== this.last || span.from < known.to)) this.sorted = false;
      this.last = known ?? { ...span, snpCount: 0 };
      this.known.set(key, this.last);
      this.last.from = Math.min(this.last.from, span.from);
      this.last.to = Math.max(this.last.to, span.to);
      this.last.snpCount += span.snpCount;
    }
  }

  joined(): Spans {
    return { spans: [...this.known.values()], sorted: this.sorted };
  }
}

export function spansOf({ chromosomes, positions }: SnpColumns): Spans {
  const joiner = new SpanJoiner();
  for (const { chrom, first, end } of chromosomes) {
    let [from, to, sorted] = [positions[first], positions[first], true];
    for (let row = first + 1; row < end; row++) {
      if (positions[row] >= to) to = positions[row];
      else [from, sorted] = [Math.min(from, positions[row]), false];
    }
    joiner.add({ spans: [{ chrom, from, to, snpCount: end - first }], sorted });
  }
  return joiner.joined();
}
