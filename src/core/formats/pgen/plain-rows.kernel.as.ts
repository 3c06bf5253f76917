// @ts-nocheck: AssemblyScript
// The plain lines of a .pvar. Their calls are not read here.
import { word } from '../../wasm/words.as';
import { addText } from '../plain-sites/columns.as';
import * as job from '../plain-sites/layout.as';
import { addOpenSite, alternative, isDot, nextStop, openSite, passes, readLines, TAB } from '../plain-sites/lines.as';

const ALT = 4;

let lastColumn = ALT;
let filterColumn = -1;
let centimorgansColumn = -1;

function addLine(work: usize, start: usize, end: usize): bool {
  let at = openSite(work, start);
  if (at === 0 || alternative === 0) return false;
  for (let column = ALT + 1; column <= lastColumn; column++) {
    if (load<u8>(at) !== TAB) return false;
    const cell = at + 1;
    at = nextStop(cell);
    if (at === cell) return false;
    if (column === centimorgansColumn) addText(work, job.CENTIMORGANS, cell, at - cell);
    if (column !== filterColumn) continue;
    if (word(work, job.PASS_ONLY) !== 0 && !passes(cell, at)) return false;
    addText(work, job.FILTERS, cell, isDot(cell, at) ? 0 : at - cell);
  }
  if (at !== end && load<u8>(at) !== TAB) return false;
  addOpenSite(work, start);
  return true;
}

/** The columns up to `last` must be there. One that is absent is -1. */
export function readPlainPvarRows(
  work: usize,
  text: usize,
  length: usize,
  last: i32,
  filter: i32,
  centimorgans: i32,
): void {
  lastColumn = last;
  filterColumn = filter;
  centimorgansColumn = centimorgans;
  readLines(work, text, length, addLine);
}
