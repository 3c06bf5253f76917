/** A set of millions of names, without a string for any. It is plain data in shared memory, so threads need no copy. */
import { asBuffer } from './decode.ts';
import type { Texts } from './texts.ts';

export interface TextSet {
  bytes: Uint8Array;
  starts: Uint32Array;
  /** An open hash table. A slot is 0, or a text's row plus one in its low bits and its hash in the others. */
  slots: Int32Array;
  rowMask: number;
  /** How many different texts there are. */
  size: number;
}

type SomeTexts = Pick<Texts, 'bytes' | 'starts'>;

const encoder = new TextEncoder();
const ROWS_AT_ONCE = 1024;
const hashes = new Int32Array(ROWS_AT_ONCE);
const fetched = new Int32Array(ROWS_AT_ONCE);

function firstSlot(hash: number): number {
  return hash ^ (hash >>> 15);
}

/** Hashes by FNV-1a, and fetches the slots in a loop of their own, where the waits for memory overlap. */
function hashRows({ bytes, starts }: SomeTexts, first: number, count: number, slots: Int32Array): void {
  for (let row = 0; row < count; row++) {
    let hash = 0x811c9dc5 | 0;
    for (let at = starts[first + row], end = starts[first + row + 1]; at < end; at++) {
      hash = Math.imul(hash ^ bytes[at], 0x01000193);
    }
    hashes[row] = hash;
  }
  const mask = slots.length - 1;
  for (let row = 0; row < count; row++) fetched[row] = slots[firstSlot(hashes[row]) & mask];
}

/** The slot that holds the text, or else the empty one where it belongs. */
function slotOf(set: TextSet, { bytes, starts }: SomeTexts, row: number, hash: number): number {
  const { slots, rowMask } = set;
  const mask = slots.length - 1;
  for (let slot = firstSlot(hash) & mask; ; slot = (slot + 1) & mask) {
    if (slots[slot] === 0) return slot;
    if ((slots[slot] ^ hash) & ~rowMask) continue;
    // The line feed takes part, so that no text equals a longer one.
    let at = starts[row];
    let other = set.starts[(slots[slot] & rowMask) - 1];
    const end = starts[row + 1];
    while (at < end && bytes[at] === set.bytes[other++]) at++;
    if (at === end) return slot;
  }
}

function sharedCopy({ buffer, byteOffset, byteLength }: ArrayBufferView): SharedArrayBuffer {
  const copy = new SharedArrayBuffer(byteLength);
  asBuffer(new Uint8Array(buffer, byteOffset, byteLength)).copy(new Uint8Array(copy));
  return copy;
}

function addRows(set: TextSet, first: number, count: number): void {
  const texts = { bytes: set.bytes, starts: set.starts };
  hashRows(texts, first, count, set.slots);
  for (let row = 0; row < count; row++) {
    const slot = slotOf(set, texts, first + row, hashes[row]);
    if (set.slots[slot] !== 0) continue;
    set.slots[slot] = (hashes[row] & ~set.rowMask) | (first + row + 1);
    set.size++;
  }
}

export function textSetOf({ bytes, starts, length }: Texts): TextSet {
  const slotCount = 2 ** Math.ceil(Math.log2(1.5 * length + 2));
  const set = {
    bytes: new Uint8Array(sharedCopy(bytes)),
    starts: new Uint32Array(sharedCopy(starts)),
    slots: new Int32Array(new SharedArrayBuffer(slotCount * 4)),
    rowMask: -1 >>> Math.clz32(length + 1),
    size: 0,
  };
  for (let first = 0; first < length; first += ROWS_AT_ONCE)
    addRows(set, first, Math.min(ROWS_AT_ONCE, length - first));
  return set;
}

/** 1 for each text that is in the set. */
export function findTexts(set: TextSet, texts: Texts): Uint8Array {
  const found = new Uint8Array(texts.length);
  const wanted = {
    bytes: new Uint8Array(texts.bytes.buffer, texts.bytes.byteOffset, texts.bytes.length),
    starts: texts.starts,
  };
  for (let first = 0; first < found.length; first += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, found.length - first);
    hashRows(wanted, first, count, set.slots);
    for (let row = 0; row < count; row++) {
      found[first + row] = +(set.slots[slotOf(set, wanted, first + row, hashes[row])] !== 0);
    }
  }
  return found;
}

export function hasText(set: TextSet, text: string): boolean {
  const bytes = encoder.encode(`${text}\n`);
  const wanted = { bytes, starts: Uint32Array.of(0, bytes.length) };
  hashRows(wanted, 0, 1, set.slots);
  return set.slots[slotOf(set, wanted, 0, hashes[0])] !== 0;
}
