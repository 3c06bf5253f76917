// @ts-nocheck: AssemblyScript
// The first five cells of a VCF's or a .pvar's line as programs write them: tabs, ASCII names, and single bases.
import { wholeNumber } from '../../text/numbers.as';
import { increase, word } from '../../wasm/words.as';
import { addGap, addSite, addText, isBase, lastRun, startRun } from './columns.as';
import * as job from './layout.as';

export const TAB: u32 = 9;
const DOT: u32 = 46;
const LINE_FEED: u32 = 10;
const RETURN: u32 = 13;
const HASH: u32 = 35;
/** PASS, as a load gives it. */
const PASS: u32 = 0x53534150;

// The text, and what `openSite` found in its current line.
let text: usize = 0;
let chromEnd: usize = 0;
let position: f64 = 0;
let id: usize = 0;
let idLength: usize = 0;
let reference: u32 = 0;
/** 0 for a dot. */
export let alternative: u32 = 0;

function nextFeed(at: usize): usize {
  const feeds = i8x16.splat(<i8>LINE_FEED);
  for (; ; at += 64) {
    const first = v128.or(i8x16.eq(v128.load(at), feeds), i8x16.eq(v128.load(at, 16), feeds));
    const second = v128.or(i8x16.eq(v128.load(at, 32), feeds), i8x16.eq(v128.load(at, 48), feeds));
    if (v128.any_true(v128.or(first, second))) break;
  }
  while (!v128.any_true(i8x16.eq(v128.load(at), feeds))) at += 16;
  return at + ctz(i8x16.bitmask(i8x16.eq(v128.load(at), feeds)));
}

/** The first byte that is white space, a quote, ! or no printable ASCII. */
export function nextStop(at: usize): usize {
  let stops = 0;
  do {
    // Adding one takes DEL below zero, where the bytes beyond ASCII are.
    stops = i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), i8x16.splat(1)), i8x16.splat(36)));
    at += 16;
  } while (stops === 0);
  return at - 16 + ctz(stops);
}

/** The tab that ends the cell after `before`; 0 if either is no tab or the cell is not plain. */
export function cellEnd(before: usize): usize {
  if (before === 0) return 0;
  const end = inline.always(nextStop(before + 1));
  return end > before + 1 && load<u8>(end) === TAB ? end : 0;
}

export function isDot(cell: usize, end: usize): bool {
  return end - cell === 1 && load<u8>(cell) === DOT;
}

export function passes(filter: usize, end: usize): bool {
  return isDot(filter, end) || (end - filter === 4 && load<u32>(filter) === PASS);
}

/** Returns the address after the first character of ALT, or 0 if the line is not plain up to there. */
export function openSite(work: usize, start: usize): usize {
  const longest = word(work, job.LONGEST_NAME);
  chromEnd = inline.always(cellEnd(start - 1));
  const posEnd = inline.always(cellEnd(chromEnd));
  const idEnd = inline.always(cellEnd(posEnd));
  if (idEnd === 0 || chromEnd - start > longest || load<u8>(start) === HASH) return 0;
  position = inline.always(wholeNumber(chromEnd + 1, posEnd));
  id = posEnd + 1;
  idLength = isDot(id, idEnd) ? 0 : idEnd - id;
  // A short ID may be NA.
  if (position < 0 || idLength === 1 || idLength === 2 || idLength > longest) return 0;
  reference = load<u8>(idEnd, 1);
  const listed = <u32>load<u8>(idEnd, 3);
  alternative = listed === DOT ? 0 : listed;
  return isBase(reference) && load<u8>(idEnd, 2) === TAB && (listed === DOT || isBase(listed)) ? idEnd + 4 : 0;
}

/** Closes the row of the line that was last opened. */
export function addOpenSite(work: usize, start: usize): void {
  const run = inline.always(lastRun(work));
  let same: usize = 0;
  if (run !== 0) {
    const last = text + word(run, 4);
    while (start + same <= chromEnd && load<u8>(start + same) === load<u8>(last + same)) same++;
  }
  if (start + same <= chromEnd) startRun(work, start - text, chromEnd - text);
  inline.always(addText(work, job.IDS, id, idLength));
  inline.always(addSite(work, position, reference, alternative));
}

/** `addLine` gets a line without its ending, and says whether it was plain. The text has 128 writable bytes after it. */
export function readLines(
  work: usize,
  source: usize,
  length: usize,
  addLine: (work: usize, start: usize, end: usize) => bool,
): void {
  text = source;
  store<u8>(text + length, LINE_FEED);
  for (let start = text; start < text + length; ) {
    const feed = inline.always(nextFeed(start));
    let end = feed;
    while (end > start && load<u8>(end - 1) === RETURN) end--;
    if (!addLine(work, start, end)) addGap(work, start - text, min(feed + 1 - text, length));
    increase(work + job.LINE_COUNT, 1);
    start = feed + 1;
  }
  addGap(work, length, length);
}
