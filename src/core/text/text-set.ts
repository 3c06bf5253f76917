/** A set of millions of names, without a string for any. It is plain data in shared memory, so threads need no copy. */
import { asBuffer } from './decode.ts';
import type { Texts } from './texts.ts';

/** As `Texts`, in a view that reads four bytes at a time. */
interface SomeTexts {
  bytes: DataView;
  starts: Uint32Array;
}

export interface TextSet {
  texts: SomeTexts;
  /** An open hash table. A slot is 0, or a text's row plus one in the bits of `rowMask` and its hash in the others. */
  slots: Int32Array;
  rowMask: number;
  /** A Bloom filter, which fits the processor's cache as the table does not, and turns most other texts away. */
  sieve: Int32Array;
  /** How many different texts there are. */
  size: number;
}

/** Mixes in four bytes at a time. The last four may overlap those before. */
function hashOf({ bytes, starts }: SomeTexts, row: number): number {
  const end = starts[row + 1];
  let at = starts[row];
  let hash = end - at;
  if (hash < 4) for (; at < end; at++) hash = (hash << 8) | bytes.getUint8(at);
  else {
    for (; at + 4 < end; at += 4) hash = mixed(hash ^ bytes.getInt32(at, true));
    hash ^= bytes.getInt32(end - 4, true);
  }
  return mixed(mixed(hash));
}

function mixed(word: number): number {
  const product = Math.imul(word, 0x85ebca6b);
  return product ^ (product >>> 15);
}

function hashesOf(texts: SomeTexts): Int32Array {
  const hashes = new Int32Array(texts.starts.length - 1);
  for (let row = 0; row < hashes.length; row++) hashes[row] = hashOf(texts, row);
  return hashes;
}

/** Three bits of one word of the sieve. */
function sieveBits(hash: number): number {
  const bits = Math.imul(hash, 0x9e3779b1);
  return (1 << (bits >>> 27)) | (1 << (bits >>> 22)) | (1 << (bits >>> 17));
}

function areEqual(one: SomeTexts, row: number, other: SomeTexts, otherRow: number): boolean {
  const start = one.starts[row];
  const otherStart = other.starts[otherRow];
  const length = one.starts[row + 1] - start;
  if (length !== other.starts[otherRow + 1] - otherStart) return false;
  let at = 0;
  while (at + 4 <= length && one.bytes.getInt32(start + at, true) === other.bytes.getInt32(otherStart + at, true))
    at += 4;
  while (at < length && one.bytes.getUint8(start + at) === other.bytes.getUint8(otherStart + at)) at++;
  return at === length;
}

/** The slot that holds the text, or else the empty one where it belongs. */
function slotOf(set: TextSet, texts: SomeTexts, row: number, hash: number): number {
  const { slots, rowMask } = set;
  const mask = slots.length - 1;
  for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
    const held = slots[slot];
    if (held === 0) return slot;
    if (((held ^ hash) & ~rowMask) === 0 && areEqual(texts, row, set.texts, (held & rowMask) - 1)) return slot;
  }
}

function sharedCopy({ buffer, byteOffset, byteLength }: ArrayBufferView): SharedArrayBuffer {
  const copy = new SharedArrayBuffer(byteLength);
  asBuffer(new Uint8Array(buffer, byteOffset, byteLength)).copy(new Uint8Array(copy));
  return copy;
}

const ROWS_AT_ONCE = 1024;

function addRows(set: TextSet, hashes: Int32Array, first: number, end: number, fetched: Int32Array): void {
  const { slots, sieve, rowMask } = set;
  // In a loop of their own, the waits for memory overlap.
  for (let row = first; row < end; row++) fetched[row - first] = slots[hashes[row] & (slots.length - 1)];
  for (let row = first; row < end; row++) {
    const hash = hashes[row];
    const slot = slotOf(set, set.texts, row, hash);
    if (slots[slot] !== 0) continue;
    slots[slot] = (hash & ~rowMask) | (row + 1);
    sieve[hash & (sieve.length - 1)] |= sieveBits(hash);
    set.size++;
  }
}

export function textSetOf(texts: Texts): TextSet {
  const { length } = texts;
  const slotCount = 2 ** Math.ceil(Math.log2(1.5 * length + 8));
  const set = {
    texts: { bytes: new DataView(sharedCopy(texts.bytes)), starts: new Uint32Array(sharedCopy(texts.starts)) },
    slots: new Int32Array(new SharedArrayBuffer(slotCount * 4)),
    rowMask: -1 >>> Math.clz32(length + 1),
    sieve: new Int32Array(new SharedArrayBuffer(slotCount / 2)),
    size: 0,
  };
  const [hashes, fetched] = [hashesOf(set.texts), new Int32Array(ROWS_AT_ONCE)];
  for (let first = 0; first < length; first += ROWS_AT_ONCE) {
    addRows(set, hashes, first, Math.min(length, first + ROWS_AT_ONCE), fetched);
  }
  return set;
}

function sift(sieve: Int32Array, hashes: Int32Array): Uint8Array {
  const passed = new Uint8Array(hashes.length);
  for (let row = 0; row < hashes.length; row++) {
    const lacking = sieveBits(hashes[row]) & ~sieve[hashes[row] & (sieve.length - 1)];
    passed[row] = Math.clz32(lacking) >>> 5;
  }
  return passed;
}

/** Lists are mostly in the order of the data, so the text after the last one found is tried before the table. */
function confirm(set: TextSet, texts: SomeTexts, hashes: Int32Array, found: Uint8Array): void {
  const setRows = set.texts.starts.length - 1;
  for (let row = 0, next = 0; row < found.length; row++) {
    if (found[row] === 0) continue;
    if (next < setRows && areEqual(texts, row, set.texts, next)) next++;
    else {
      const held = set.slots[slotOf(set, texts, row, hashes[row])];
      if (held === 0) found[row] = 0;
      else next = held & set.rowMask;
    }
  }
}

/** 1 for each text that is in the set. */
export function findTexts(set: TextSet, { bytes, starts }: Texts): Uint8Array {
  const texts = { bytes: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), starts };
  const hashes = hashesOf(texts);
  const found = sift(set.sieve, hashes);
  confirm(set, texts, hashes, found);
  return found;
}

const encoder = new TextEncoder();
let encoded = new Uint8Array(0);
const asked = { bytes: new DataView(encoded.buffer), starts: new Uint32Array(2) };

export function hasText(set: TextSet, text: string): boolean {
  if (encoded.length <= text.length * 3) {
    encoded = new Uint8Array(text.length * 3 + 64);
    asked.bytes = new DataView(encoded.buffer);
  }
  const { written } = encoder.encodeInto(text, encoded);
  encoded[written] = 10;
  asked.starts[1] = written + 1;
  return set.slots[slotOf(set, asked, 0, hashOf(asked, 0))] !== 0;
}
