// For checking that our answer (the files ours.*) and the peer's (peer.*) agree.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER, OUT } from './measure.mjs';

export const bytes = (name) => readFileSync(join(FOLDER, OUT, name));
export const rowsOf = (name) =>
  bytes(name)
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
export const counted = (count) => count.toLocaleString('en');

/** A column is cut from the bytes, since a table of millions of rows does not fit in memory as cells. */
export function table(name) {
  const text = bytes(name);
  const starts = [];
  for (let at = 0; at < text.length; at = text.indexOf(10, at) + 1 || text.length) if (text[at] !== 10) starts.push(at);
  const header = text.toString('utf8', starts.shift(), starts[0]).trim().split(/\s+/);
  const cellAt = (start, index) => {
    let [from, to] = [start, start];
    for (let passed = 0; passed <= index; passed++) {
      for (from = to; text[from] === 32 || text[from] === 9; ) from++;
      for (to = from; text[to] > 32; ) to++;
    }
    return text.toString('utf8', from, to);
  };
  const column = (heading) => {
    const index = header.indexOf(heading);
    if (index < 0) throw new Error(`${name} has no column ${heading}`);
    return starts.map((start) => cellAt(start, index));
  };
  return { column, length: starts.length };
}

/** PLINK 1.9 prints four significant digits in some reports and six in others. */
export function agree(what, ours, theirs, digits) {
  if (ours.length !== theirs.length || ours.length === 0)
    throw new Error(`${what}: ${ours.length} values against ${theirs.length}`);
  const differs = (value, at) => !(Math.abs(value - theirs[at]) <= Math.abs(theirs[at]) * 10 ** (1 - digits) + 1e-12);
  const at = ours.findIndex(differs);
  if (at >= 0) throw new Error(`${what} ${at + 1}: we have ${ours[at]}, the peer ${theirs[at]}`);
}

export function sameBed() {
  if (!bytes('ours.bed').equals(bytes('peer.bed'))) throw new Error('the .bed files differ');
  const ids = (name) => rowsOf(name).map(([, id]) => id);
  const ours = ids('ours.bim');
  if (ours.join() !== ids('peer.bim').join()) throw new Error('the .bim files name other SNPs');
  return `the .bed of ${counted(ours.length)} SNPs`;
}

/** A tree's inner splits, each as a bit for each tip on the side without the first tip. */
function splitsOf(newick, bits) {
  const open = [0n];
  const clades = [];
  for (const [token, name] of newick.replace(/\s/g, '').matchAll(/[(,]([^(),:]+)|[()]/g)) {
    if (token[0] === '(') open.push(0n);
    if (name && !bits.has(name)) bits.set(name, 1n << BigInt(bits.size));
    if (token === ')') clades.push(open.pop());
    open[open.length - 1] |= name ? bits.get(name) : token === ')' ? clades.at(-1) : 0n;
  }
  const all = clades.pop();
  return new Set(clades.map((clade) => (clade & 1n ? all ^ clade : clade).toString(16)));
}

/** QuickTree works in single precision, so near ties among thousands of tips may fall differently. */
export function trees(ourFile) {
  const bits = new Map();
  const [ours, theirs] = [ourFile, 'peer.nwk'].map((name) => splitsOf(bytes(name).toString(), bits));
  const shared = [...theirs].filter((split) => ours.has(split)).length;
  if (theirs.size === 0 || shared < 0.98 * theirs.size)
    throw new Error(`only ${shared} of ${theirs.size} splits are shared`);
  return `${counted(shared)} of ${counted(theirs.size)} splits`;
}
