/** A piece of a vcf.gz, as any thread makes it: its BGZF blocks, and where its rows lie in them and on the genome. */
import { gzipSync } from 'node:zlib';
import { BGZF_END } from '../../text/bgzf.ts';
import { ByteWriter } from '../../text/byte-writer.ts';
import { plainNumber } from '../fields.ts';
import { BLOCK_UNIT, TABIX } from './bins.ts';

/** As in htslib: even text that does not compress then fits a block of 64 KiB. */
const BLOCK_TEXT_BYTES = 0xff00;
const GZIP_HEADER_BYTES = 10;
const HEADER_START = BGZF_END.subarray(0, 16);
/** On genotypes a quarter of the time of the usual level 6, for files a third larger. */
const LEVEL = 4;

function toBlocks(text: Uint8Array): Uint8Array {
  const blocks = new ByteWriter(text.length >>> 2);
  for (let start = 0; start < text.length; start += BLOCK_TEXT_BYTES) {
    // A gzip member already ends in the checksum and length that BGZF wants; only its header differs.
    const body = gzipSync(text.subarray(start, start + BLOCK_TEXT_BYTES), { level: LEVEL }).subarray(GZIP_HEADER_BYTES);
    const sizeField = HEADER_START.length + 2 + body.length - 1;
    blocks
      .bytes(HEADER_START)
      .byte(sizeField & 255)
      .byte(sizeField >>> 8)
      .bytes(body);
  }
  return blocks.take();
}

/** Pieces packed by different threads can simply follow one another. */
export const bgzfPacking = { pack: toBlocks, end: BGZF_END };

/** Neighbouring rows of one chromosome that cover the same windows are a run: these numbers in turn. */
export const [CHROMOSOME, FIRST_POS, LAST_POS, FIRST_WINDOW, LAST_WINDOW, ROWS, START, END, RUN_NUMBERS] =
  Array(9).keys();

const [TAB, LINE_FEED, LESS_THAN] = [9, 10, 60];
const WINDOW = 2 ** TABIX.shift;

export class RowPlaces {
  private runs: number[] = [];
  private isSorted = true;

  /** `start` is where the row's text starts, `tab` the one after its CHROM, and `end` is past its line feed. */
  add(text: Buffer, chromosome: number, start: number, tab: number, end: number): void {
    const posEnd = nextTab(text, tab);
    const idEnd = nextTab(text, posEnd);
    const refEnd = nextTab(text, idEnd);
    const pos = plainNumber(text, tab + 1, posEnd) ?? Number.NaN;
    let last = pos + refEnd - idEnd - 2;
    if (hasSymbolicAllele(text, refEnd)) last = Math.max(last, statedEnd(text, refEnd));
    const firstWindow = Math.floor(Math.max(0, pos - 1) / WINDOW);
    const lastWindow = Math.max(firstWindow, Math.floor((last - 1) / WINDOW));

    const { runs } = this;
    const run = runs.length - RUN_NUMBERS;
    const continues = run >= 0 && runs[run + CHROMOSOME] === chromosome;
    if (!(pos >= (continues ? runs[run + LAST_POS] : 0))) this.isSorted = false;
    if (continues && runs[run + FIRST_WINDOW] === firstWindow && runs[run + LAST_WINDOW] === lastWindow) {
      runs[run + LAST_POS] = pos;
      runs[run + ROWS]++;
      runs[run + END] = end;
    } else if (this.isSorted) runs.push(chromosome, pos, pos, firstWindow, lastWindow, 1, start, end);
  }

  /** The runs, with virtual offsets from the start of `packed`; none where the rows are not in order. */
  finish(packed: Uint8Array, textLength: number): Uint8Array {
    const runs = Float64Array.from(this.isSorted ? this.runs : []);
    [this.runs, this.isSorted] = [[], true];
    const blocks: number[] = [];
    for (let at = 0; at < packed.length; at += packed[at + 16] + packed[at + 17] * 256 + 1) blocks.push(at);
    const virtual = (at: number): number =>
      at === textLength
        ? packed.length * BLOCK_UNIT
        : blocks[Math.floor(at / BLOCK_TEXT_BYTES)] * BLOCK_UNIT + (at % BLOCK_TEXT_BYTES);
    for (let run = 0; run < runs.length; run += RUN_NUMBERS) {
      runs[run + START] = virtual(runs[run + START]);
      runs[run + END] = virtual(runs[run + END]);
    }
    return new Uint8Array(runs.buffer);
  }
}

function nextTab(text: Buffer, tab: number): number {
  let at = tab + 1;
  while (text[at] !== TAB && text[at] !== LINE_FEED) at++;
  return at;
}

function hasSymbolicAllele(text: Buffer, refEnd: number): boolean {
  for (let at = refEnd + 1; text[at] !== TAB && text[at] !== LINE_FEED; at++) if (text[at] === LESS_THAN) return true;
  return false;
}

/** INFO's END, which says how far an allele such as <DEL> reaches. */
function statedEnd(text: Buffer, refEnd: number): number {
  const filterEnd = nextTab(text, nextTab(text, nextTab(text, refEnd)));
  return Number(/[\t;]END=(\d{1,12})\b/.exec(text.toString('latin1', filterEnd, nextTab(text, filterEnd)))?.[1] ?? 0);
}
