import { describe, expect, test } from 'vitest';
import { alleleCounter } from '../../../src/core/genotypes/allele-counts.kernel.ts';
import { samplePicker } from '../../../src/core/genotypes/block.ts';
import { countCodes } from '../../../src/core/genotypes/counts.kernel.ts';
import { recodeRows, transposeCodes } from '../../../src/core/genotypes/packed.kernel.ts';
import {
  heterozygotesBySample,
  weightedMissingBySample,
} from '../../../src/steps/snp-statistics/sample-counts.kernel.ts';
import { blockOf, countedByHand, randomCalls, withHaploids } from '../../support/genotypes.ts';

const occurrences = (codes, code) => codes.filter((each) => each === code).length;
const transposed = (calls) => calls[0].map((_, column) => calls.map((row) => row[column]));

describe.each([
  [1, 0.1],
  [63, 0.1],
  [64, 0.1],
  [65, 0.1],
  [65, 1],
  [200, 0.3],
])('%i samples with a share of %d missing', (samples, missing) => {
  const calls = [
    ...randomCalls({ snps: 300, samples, missing }),
    ...new Array(missing < 1 ? 300 : 1).fill(new Array(samples).fill(missing < 1 ? 1 : 3)),
  ];
  const block = blockOf(calls);
  const everyone = [...calls[0].keys()];

  test.each([
    ['diploid', calls],
    ['diploid and haploid', withHaploids(calls, (sample, row) => row > 9 && sample % 3 !== 1)],
  ])('the alleles of %s calls are counted by group', (_, calls) => {
    const groups = [everyone, everyone.filter((sample) => sample % 3 === 0).reverse(), [], everyone.slice(30)];
    alleleCounter(groups)(blockOf(calls)).forEach((counts, group) => {
      const expected = calls.map((row) => countedByHand(groups[group].map((sample) => row[sample])));
      for (const name of Object.keys(expected[0]).slice(1))
        expect([...counts[name]]).toEqual(expected.map((snp) => snp[name]));
    });
  });

  test('codes are counted', () => {
    expect(countCodes(block.calls)).toEqual([1, 2, 3].map((code) => occurrences(calls.flat(), code)));
  });

  test('calls are counted by sample', () => {
    const weights = {
      ofSample: Int32Array.from(everyone, (sample) => sample % 2),
      values: Float64Array.from({ length: calls.length * 2 }, (_, at) => at),
    };
    const columns = transposed(calls);
    expect([...heterozygotesBySample(block)]).toEqual(columns.map((column) => occurrences(column, 1)));
    expect([...weightedMissingBySample(block, weights)]).toEqual(
      columns.flatMap((column, sample) => [
        occurrences(column, 3),
        column.reduce((sum, call, snp) => sum + (call === 3 ? (sample % 2) * calls.length + snp : 0), 0),
      ]),
    );
  });

  test('samples are picked, transposed and recoded, and the padding stays zero', () => {
    for (const picked of [
      everyone.toReversed(),
      everyone.filter((sample) => sample % 50 !== 1),
      everyone.slice(samples >> 1),
    ]) {
      expect(samplePicker(picked)(block).calls).toEqual(
        blockOf(calls.map((row) => picked.map((sample) => row[sample]))).calls,
      );
    }
    expect(transposeCodes(block.calls, calls.length, samples)).toEqual(blockOf(transposed(calls)).calls);
    const shape = { columnCount: samples, rowBytes: block.rowBytes, targetRowBytes: block.rowBytes };
    expect(recodeRows(block.calls, [2, 3, 1, 0], shape)).toEqual(
      blockOf(calls.map((row) => row.map((code) => [2, 3, 1, 0][code]))).calls,
    );
  });
});

test('thousands of samples with one and the same call overflow no counter', () => {
  const samples = 9000;
  const calls = [...[0, 1, 2, 3].map((code) => new Array(samples).fill(code)), ...randomCalls({ snps: 2, samples })];
  const groups = [0, 64].map((first) => [...calls[0].keys()].slice(first));
  alleleCounter(groups)(blockOf(calls)).forEach(({ called, heterozygotes, homozygotes2 }, group) => {
    const own = calls.map((row) => groups[group].map((sample) => row[sample]));
    expect([...called]).toEqual(own.map((row) => row.length - occurrences(row, 3)));
    expect([...heterozygotes]).toEqual(own.map((row) => occurrences(row, 1)));
    expect([...homozygotes2]).toEqual(own.map((row) => occurrences(row, 2)));
  });
});
