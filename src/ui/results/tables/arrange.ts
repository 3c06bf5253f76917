import { runError } from '../../../core/errors.ts';
import { grouped } from '../../../core/text/phrases.ts';
import { naturalKey } from '../../../figures/palette.ts';
import { rowMatcher } from '../use-search.ts';
import type { PagedTable, Work } from './paged-table.ts';

export interface Arrangement {
  search: string;
  /** The column that a search such as ">0.5" tests. */
  searchColumn: number;
  sort?: { column: number; descending: boolean };
}

type SortKey = number | string | null;

/** Beyond this the keys alone would take hundreds of megabytes, on what may be a shared login node. */
const MOST_ROWS = 5_000_000;
const STEP = 1 << 14;

function fieldOf(line: string, column: number): string {
  let start = 0;
  for (let skipped = 0; skipped < column; skipped++) start = line.indexOf('\t', start) + 1 || line.length;
  const end = line.indexOf('\t', start);
  return line.slice(start, end < 0 ? line.length : end);
}

function rowTest({ search, searchColumn }: Arrangement): (line: string) => boolean {
  // Rows come with one character for each byte, so the search is spelled that way too.
  const matches = rowMatcher(Buffer.from(search).toString('latin1'));
  return search === '' ? () => true : (line) => matches(line, () => fieldOf(line, searchColumn));
}

function sortKey(field: string): SortKey {
  if (field === 'NA' || field === '') return null;
  const value = Number(field);
  return Number.isNaN(value) ? naturalKey(field) : value;
}

/** Numbers come before text, and NA is last in either direction. */
function isBefore(a: SortKey, b: SortKey, descending: boolean): boolean {
  if (a === null || b === null) return a !== null;
  if (typeof a !== typeof b) return (typeof a === 'number') !== descending;
  return descending ? a > b : a < b;
}

/** A stable merge sort, written out because the built-in one cannot pause for a key. */
function* sortedOrder(keys: SortKey[], descending: boolean): Work<Uint32Array> {
  const count = keys.length;
  let from = new Uint32Array(count).map((_, index) => index);
  let to = new Uint32Array(count);
  for (let run = 1; run < count; run *= 2) {
    for (let start = 0; start < count; start += 2 * run) {
      const [middle, end] = [Math.min(start + run, count), Math.min(start + 2 * run, count)];
      for (let left = start, right = middle, at = start; at < end; at++) {
        const takeRight = left === middle || (right < end && isBefore(keys[from[right]], keys[from[left]], descending));
        to[at] = from[takeRight ? right++ : left++];
        if (at % STEP === 0) yield Math.log2(run) / Math.log2(count);
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

function* within<Result>(work: Work<Result>, from: number, to: number): Work<Result> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    yield from + step.value * (to - from);
  }
}

export interface Arranged {
  count: number;
  offsetOf(row: number): number;
}

/** The rows that a search finds, in the order asked for. */
export function* arrange(table: PagedTable, arrangement: Arrangement): Work<Arranged> {
  const { sort } = arrangement;
  const isWanted = rowTest(arrangement);
  const offsets: number[] = [];
  const keys: SortKey[] = [];
  const gathering = table.scan((line, offset) => {
    if (!isWanted(line)) return;
    if (offsets.push(offset) > MOST_ROWS) throw runError(`Over ${grouped(MOST_ROWS)} rows: search for fewer.`);
    if (sort) keys.push(sortKey(fieldOf(line, sort.column)));
  });
  yield* within(gathering, 0, sort ? 0.5 : 1);
  const order = sort && (yield* within(sortedOrder(keys, sort.descending), 0.5, 1));
  return { count: offsets.length, offsetOf: (row) => offsets[order ? order[row] : row] };
}
