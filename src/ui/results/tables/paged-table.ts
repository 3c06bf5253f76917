import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { useEffect, useMemo, useReducer } from 'react';
import { describeFailure, onFile, runError, toFailure } from '../../../core/errors.ts';
import { readBytes } from '../../../core/files.ts';
import { forTable, fromTable } from '../../../core/text/escape.ts';
import type { TableView } from '../../../figures/model.ts';
import { cellText } from '../../../figures/text/table.ts';

/** Long work in short steps. It yields the fraction that is done, and whoever runs it may pause or drop it there. */
export type Work<Result> = Generator<number, Result>;

const NEWLINE = 10;
const SLICE_BYTES = 1 << 16;
/** A compressed table cannot be read by pages, so it is held whole. */
const LARGEST_GZIP_BYTES = 10_000_000;
const ROW_BYTES = 512;

function cellsOf(line: string): string[] {
  const unquoted = (cell: string): string => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell);
  return line.split('\t').map((cell) => fromTable(unquoted(cell)));
}

/** A tab-separated table of any size, of which only the rows on screen are held. A row is known by its offset. */
export class PagedTable {
  readonly columns: string[];
  /** The rows that `count` has found so far. */
  rowCount = 0;
  private readonly size: number;
  private readonly read: (offset: number, length: number) => Buffer;
  private readonly firstOffset: number;
  /** Where each slice starts, so that a page needs one slice or two however deep it lies. */
  private readonly marks: { row: number; offset: number }[] = [];

  private constructor(size: number, read: PagedTable['read']) {
    this.size = size;
    this.read = read;
    const first = this.linesAt(0, ROW_BYTES);
    const end = first.includes(NEWLINE) ? first.indexOf(NEWLINE) : first.length;
    this.columns = cellsOf(first.toString('utf8', 0, end));
    this.firstOffset = end + 1;
  }

  static ofFile(path: string): PagedTable {
    const { size } = onFile(path, () => statSync(path));
    if (path.endsWith('.gz')) {
      if (size > LARGEST_GZIP_BYTES)
        throw runError('this table is compressed, and too large to show here. zless shows it.', { file: path });
      return PagedTable.ofBytes(onFile(path, () => gunzipSync(readFileSync(path))));
    }
    return new PagedTable(size, (offset, length) => readBytes(path, offset, length));
  }

  static ofView({ columns, rows }: Pick<TableView, 'columns' | 'rows'>): PagedTable {
    const lines = [columns, ...rows].map((row) =>
      row.map((cell) => (typeof cell === 'string' ? forTable(cell) : cellText(cell))).join('\t'),
    );
    return PagedTable.ofBytes(Buffer.from(`${lines.join('\n')}\n`));
  }

  private static ofBytes(bytes: Buffer): PagedTable {
    return new PagedTable(bytes.length, (offset, length) => bytes.subarray(offset, offset + length));
  }

  *count(): Work<number> {
    for (const { offset, bytes, done } of this.slices(this.firstOffset)) {
      this.marks.push({ row: this.rowCount, offset });
      for (let at = 0; at < bytes.length; at = bytes.indexOf(NEWLINE, at) + 1 || bytes.length) this.rowCount++;
      yield done;
    }
    return this.rowCount;
  }

  /** Shows each row to `visit` with one character for each byte, which is several times faster than decoding it. */
  *scan(visit: (line: string, offset: number) => void): Work<void> {
    for (const { offset, bytes, done } of this.slices(this.firstOffset)) {
      let at = offset;
      for (const line of bytes.toString('latin1').replace(/\n$/, '').split('\n')) {
        visit(line, at);
        at += line.length + 1;
      }
      yield done;
    }
  }

  /** In the order of the file. */
  rows(first: number, count: number): string[][] {
    const mark = this.marks.findLast(({ row }) => row <= first) ?? { row: 0, offset: this.firstOffset };
    const skipped = first - mark.row;
    let lines: string[] = [];
    for (const { bytes } of this.slices(mark.offset)) {
      lines = lines.concat(bytes.toString().replace(/\n$/, '').split('\n'));
      if (lines.length >= skipped + count) break;
    }
    return lines.slice(skipped, skipped + count).map(cellsOf);
  }

  rowAt(offset: number): string[] {
    return cellsOf(this.linesAt(offset, ROW_BYTES).toString().split('\n', 1)[0]);
  }

  /** Whole lines of about `length` bytes: at least one, unless the table ends here. */
  private linesAt(offset: number, length: number): Buffer {
    const bytes = this.read(offset, length);
    if (bytes.length < length) return bytes;
    const end = bytes.lastIndexOf(NEWLINE);
    return end < 0 ? this.linesAt(offset, length * 8) : bytes.subarray(0, end + 1);
  }

  private *slices(from: number): Generator<{ offset: number; bytes: Buffer; done: number }> {
    for (let offset = from; offset < this.size; ) {
      const bytes = this.linesAt(offset, SLICE_BYTES);
      if (bytes.length === 0) return;
      yield { offset, bytes, done: (offset + bytes.length) / this.size };
      offset += bytes.length;
    }
  }
}

export interface WorkState<Result> {
  running: boolean;
  fraction: number;
  result?: Result;
  problem?: string;
}

const TURN_MS = 15;
const REDRAW_MS = 250;

export function problemOf(error: unknown): string {
  return describeFailure(toFailure(error));
}

function takeTurn<Result>(work: Work<Result>, state: WorkState<Result>): WorkState<Result> {
  try {
    for (const until = performance.now() + TURN_MS; state.running && performance.now() < until; ) {
      const step = work.next();
      Object.assign(state, step.done ? { running: false, result: step.value } : { fraction: step.value });
    }
  } catch (error) {
    Object.assign(state, { running: false, problem: problemOf(error) });
  }
  return state;
}

/** Runs work in turns between keys, and drops it when other work is given. Small work is done before the first frame. */
export function useWork<Result>(work: Work<Result> | undefined): WorkState<Result> {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const state = useMemo(
    () => (work ? takeTurn(work, { running: true, fraction: 0 }) : { running: false, fraction: 0 }),
    [work],
  );
  useEffect(() => {
    if (!work || !state.running) return undefined;
    let drawnAt = performance.now();
    const turn = (): void => {
      if (takeTurn(work, state).running) next = setImmediate(turn);
      if (state.running && performance.now() - drawnAt < REDRAW_MS) return;
      drawnAt = performance.now();
      redraw();
    };
    let next = setImmediate(turn);
    return () => clearImmediate(next);
  }, [work, state]);
  return state;
}
