import { gzipSync } from 'node:zlib';
import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { bgzf, bgzfBlock, readText, refusal } from '../../support/inputs.ts';
import { vcf } from '../../support/merging.ts';

const ROWS = 6000;
const random = randomLcg(0.2);
// IDs that do not compress make the file several chunks long.
const id = () => [0, 0, 0].map(() => random().toString(36).slice(2)).join('');
const TEXT = Buffer.from(
  vcf(
    'a',
    Array.from({ length: ROWS }, (_, row) => `${id()} 1 ${row + 1} A G 0/1`),
  ),
);
/** Cut within lines. */
const [ONE, TWO, THREE] = [0, 1, 2].map((third) =>
  TEXT.subarray((third * TEXT.length) / 3, ((third + 1) * TEXT.length) / 3),
);
const HEADER_BYTES = TEXT.indexOf('\ta\n') + 3;
const blocks = (text) => bgzf(text, 5000);
const zeros = (count) => Buffer.alloc(count);

/** Blocks with a subfield before the size, and another after it. */
function withSubfields(text) {
  const pieces = Array.from({ length: Math.ceil(text.length / 5000) + 1 }, (_, at) =>
    text.subarray(at * 5000, (at + 1) * 5000),
  );
  return Buffer.concat(
    pieces.map(bgzfBlock).map((plain) => {
      const block = Buffer.concat([
        plain.subarray(0, 12),
        Buffer.from('XY\x03\0abc'),
        plain.subarray(12, 18),
        Buffer.from('ZZ\0\0'),
        plain.subarray(18),
      ]);
      block.writeUInt16LE(17, 10);
      block.writeUInt16LE(block.length - 1, 23);
      return block;
    }),
  );
}

test.each([
  [
    'gzip with zero bytes between and after its members',
    [gzipSync(ONE), zeros(1), gzipSync(TWO), zeros(70_000), gzipSync(THREE), zeros(9)],
  ],
  ['BGZF with zero bytes between its parts', [blocks(ONE), zeros(3), blocks(TWO), zeros(70_000), blocks(THREE)]],
  ['BGZF with zero bytes after it', [blocks(TEXT), zeros(512)]],
  ['BGZF and then plain gzip', [blocks(ONE), blocks(TWO), gzipSync(THREE)]],
  ['BGZF without its end block and then plain gzip', [blocks(ONE).subarray(0, -28), gzipSync(TWO), gzipSync(THREE)]],
  [
    'plain gzip between BGZF',
    [blocks(ONE), gzipSync(TWO.subarray(0, 99)), zeros(2), gzipSync(TWO.subarray(99)), blocks(THREE)],
  ],
  [
    'plain gzip right after a header in BGZF',
    [blocks(TEXT.subarray(0, HEADER_BYTES)), gzipSync(ONE.subarray(HEADER_BYTES)), blocks(TWO), blocks(THREE)],
  ],
  ['plain gzip and then BGZF', [gzipSync(ONE), blocks(TWO), blocks(THREE)]],
  ['later blocks with more subfields', [blocks(ONE), withSubfields(TWO), blocks(THREE)]],
  ['only such blocks', [withSubfields(TEXT)]],
])('%s gives every row once', async (_, parts) => {
  const { snps } = await readText(Buffer.concat(parts));
  expect(snps.map(({ pos }) => pos).join()).toBe(Array.from({ length: ROWS }, (_, row) => row + 1).join());
});

test.each([
  ['other bytes after zero bytes', [gzipSync(TEXT), zeros(4), Buffer.from('more text\n')], 'damaged'],
  ['other bytes between BGZF blocks', [blocks(ONE), Buffer.from('more text\n'), blocks(TWO)], 'damaged'],
  ['a cut-off member after zero bytes', [gzipSync(ONE), zeros(4), gzipSync(TWO).subarray(0, 500)], 'cut off'],
  ['cut-off plain gzip after BGZF', [blocks(ONE), gzipSync(TWO).subarray(0, 500)], 'cut off'],
  ['BGZF whose end is zero bytes in place of blocks', [blocks(ONE).subarray(0, -28), zeros(900)], 'cut off'],
])('%s are refused', async (_, parts, problem) => {
  expect((await refusal(readText(Buffer.concat(parts)))).problem).toContain(problem);
});
