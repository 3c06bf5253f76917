import { expect, test } from 'vitest';
import { releaseUnlessIn } from '../../src/core/release.ts';

const BYTES = 1 << 20;

test.each([
  ['itself', (bytes) => bytes, BYTES],
  ['a view deep in a list', (bytes) => ({ parts: [0, [{ row: bytes.subarray(8, 16) }]] }), BYTES],
  ['its buffer in a map', (bytes) => new Map([['a', bytes.buffer]]), BYTES],
  ['only a copy', (bytes) => ({ calls: bytes.slice() }), 0],
])('an array is kept only while the result needs it: %s', (_, resultOf, left) => {
  const bytes = new Uint8Array(BYTES);
  releaseUnlessIn(resultOf(bytes), bytes);
  expect(bytes.length).toBe(left);
});
