/** Finds through a .tbi or a .csi (the Tabix and CSI specifications of hts-specs) where the chosen SNPs can be. */
import { statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { Check } from '../../checks.ts';
import { readBytes } from '../../files.ts';
import { chromosomeVerdicts, type SnpSelection } from '../../genome/selection.ts';
import { MAX_LINE_BYTES } from '../../limits.ts';
import { BGZF_END, blockSizes, MAX_BLOCK_BYTES } from '../../text/bgzf.ts';
import { decodeText } from '../../text/decode.ts';
import type { TextFile } from '../../text/text-file.ts';
import { type Binning, BLOCK_UNIT, summaryBin, TABIX, windowsOfBin } from './bins.ts';
import { indexesOf } from './files.ts';

export interface ByteRange {
  start: number;
  end: number;
}

/** Virtual offsets; the end is not included. */
type OffsetRange = [start: number, end: number];

/** Throws a RangeError where the bytes end early. */
class IndexCursor {
  private readonly bytes: Buffer;
  private at = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  take(length: number): Buffer {
    this.at += length;
    if (this.at > this.bytes.length) throw new RangeError('the index ends early');
    return this.bytes.subarray(this.at - length, this.at);
  }

  number(): number {
    this.at += 4;
    return this.bytes.readUInt32LE(this.at - 4);
  }

  offset(): number {
    return this.number() + this.number() * 2 ** 32;
  }
}

/** After six numbers that say how to read the file's columns. */
function readNames(cursor: IndexCursor): Map<number, string> {
  cursor.take(24);
  return new Map(decodeText(cursor.take(cursor.number())).split('\0').entries());
}

interface Windows {
  first: number;
  last: number;
}

/** Reads one chromosome's part of the index. `wanted` is absent where the chromosome is not. */
function readChromosome(
  cursor: IndexCursor,
  binning: Binning,
  isCsi: boolean,
  wanted?: Windows,
): { offsetRanges: OffsetRange[]; end: number } {
  const offsetRanges: OffsetRange[] = [];
  // Large bins have records all along the chromosome, but in a sorted file the wanted ones lie between these two.
  let [lowest, highest, end] = [0, Number.POSITIVE_INFINITY, 0];
  for (let bins = cursor.number(); bins > 0; bins--) {
    const bin = cursor.number();
    const firstOverlapping = isCsi ? cursor.offset() : 0;
    const count = cursor.number();
    if (bin >= summaryBin(binning)) {
      cursor.take(count * 16);
      continue;
    }
    const windows = wanted && windowsOfBin(bin, binning);
    if (windows && windows.first <= wanted.first) lowest = Math.max(lowest, firstOverlapping);
    for (let left = count; left > 0; left--) {
      const [start, stop] = [cursor.offset(), cursor.offset()];
      end = Math.max(end, stop);
      if (windows && windows.first > wanted.last) highest = Math.min(highest, start);
      else if (windows && windows.last >= wanted.first) offsetRanges.push([start, stop]);
    }
  }
  if (!isCsi) {
    const firstsOverlapping = cursor.take(cursor.number() * 8);
    const at = Math.min((wanted?.first ?? 0) * 8, firstsOverlapping.length - 8);
    if (at >= 0) lowest = Number(firstsOverlapping.readBigUInt64LE(at));
  }
  const clipped = offsetRanges.map(([start, stop]): OffsetRange => [Math.max(start, lowest), Math.min(stop, highest)]);
  return { offsetRanges: clipped.filter(([start, stop]) => start < stop), end };
}

/** `contigs` names the chromosomes of a BCF, whose index only numbers them. */
function readOffsets(
  bytes: Buffer,
  selection: SnpSelection,
  contigs?: Map<number, string>,
): { offsetRanges: OffsetRange[]; end: number } {
  const cursor = new IndexCursor(bytes);
  const magic = cursor.take(4).toString('latin1');
  const isCsi = magic === 'CSI\x01';
  const binning = isCsi ? { shift: cursor.number(), depth: cursor.number() } : TABIX;
  if ((!isCsi && magic !== 'TBI\x01') || binning.shift > 40 || binning.depth > 10) throw new RangeError('no index');
  const extra = isCsi ? new IndexCursor(cursor.take(cursor.number())) : cursor;
  const count = cursor.number();
  const names = isCsi && contigs ? contigs : readNames(extra);

  const { from = 1, to = Number.MAX_SAFE_INTEGER } = selection.region ?? {};
  const [first, last] = [from, to].map((pos) => Math.floor(Math.max(0, pos - 1) / 2 ** binning.shift));
  const verdictOn = chromosomeVerdicts(selection);
  const all = { offsetRanges: [] as OffsetRange[], end: 0 };
  for (let chromosome = 0; chromosome < count; chromosome++) {
    const name = names.get(chromosome);
    const wanted = name && verdictOn(name.trim()) === 0 ? { first, last } : undefined;
    const { offsetRanges, end } = readChromosome(cursor, binning, isCsi, wanted);
    if (end > 0 && !name) throw new RangeError('a chromosome without a name');
    for (const range of offsetRanges) all.offsetRanges.push(range);
    all.end = Math.max(all.end, end);
  }
  return all;
}

/** An index of another file, or of an earlier state of this one, hardly ever ends where this file's text does. */
function endsAt({ path, size }: TextFile, end: number): boolean {
  const block = Math.floor(end / BLOCK_UNIT);
  if (block >= size) return block === size;
  if (size - block > 2 * MAX_BLOCK_BYTES) return false;
  const rest = readBytes(path, block, size - block);
  let text = 0;
  for (let at = 0; at < rest.length - BGZF_END.length; ) {
    const sizes = blockSizes(path, rest, at);
    [at, text] = [at + sizes.stored, text + sizes.text];
  }
  return text === end % BLOCK_UNIT;
}

/** In the order of their starts. */
function byteRanges(offsetRanges: OffsetRange[]): ByteRange[] {
  const ranges = offsetRanges.map(([first, last]) => ({
    // A line at the very start of a block belongs to the chunk of the block before it, past any empty ones.
    start: Math.floor(first / BLOCK_UNIT) - (first % BLOCK_UNIT === 0 ? 2 * MAX_BLOCK_BYTES : 0),
    end: Math.ceil(last / BLOCK_UNIT),
  }));
  return ranges.sort((a, b) => a.start - b.start);
}

function unusedIndex(index: string, fault: string): Check {
  return {
    code: 'index',
    level: 'note',
    seen: `${index} ${fault}, so the whole file was read.`,
    advice: 'bcftools index --force makes a new one.',
  };
}

/** The parts of a BGZF file in whose blocks the chosen SNPs start; undefined where it has no index that can be trusted. */
export function locateByIndex(
  file: TextFile,
  selection: SnpSelection,
  check: (check: Check) => void,
  contigs?: Map<number, string>,
): ByteRange[] | undefined {
  const changedAt = (path: string): bigint => statSync(path, { bigint: true }).mtimeNs;
  const indexes = indexesOf(file.path);
  const index = indexes.find((path) => changedAt(path) >= changedAt(file.path));
  if (index === undefined) {
    if (indexes.length > 0) check(unusedIndex(indexes[0], 'is older than its file'));
    return undefined;
  }
  try {
    const stored = readBytes(index, 0, Math.min(statSync(index).size, MAX_LINE_BYTES));
    const { offsetRanges, end } = readOffsets(
      gunzipSync(stored, { maxOutputLength: MAX_LINE_BYTES }),
      selection,
      contigs,
    );
    if (endsAt(file, end)) return byteRanges(offsetRanges);
  } catch {
    // An index only saves time, so whatever is wrong with it, the run goes on without it.
  }
  check(unusedIndex(index, 'is damaged or belongs to another file'));
  return undefined;
}
