import { expect, it } from 'vitest';
import { kernels, withScratch } from '../../../src/core/wasm/machine.ts';
import { openPruning, pruneRun } from '../../../src/steps/pruning/kernel.ts';
import { KEPT } from '../../../src/steps/pruning/layout.as.ts';
import { Pruner } from '../../../src/steps/pruning/method.ts';
import { blockOf } from '../../support/genotypes.ts';
import { dosage, linkedCalls, minorFrequency, plainCorrelation } from '../../support/linkage.ts';

/** The SNPs are one base pair apart. */
function neighboursOf(calls, reach, anchors = calls.length) {
  const block = blockOf(calls.map((row) => row.map((call) => (call[0] === '.' ? 3 : dosage(call)))));
  const rows = Int32Array.from(calls.keys());
  return { pieces: [{ block, rows }], positions: Float64Array.from(rows), anchors, reach };
}

it.each([1, 2, 63, 64, 65, 200])('correlates the genotypes of %i samples as the plain version does', (samples) => {
  const calls = linkedCalls({ snps: 24, samples, missing: 0.1, seed: samples });
  calls[5] = calls[5].map(() => './.');
  const digits = (r2) => (r2 >= 0 ? Math.round(r2 * 1e9) : 'none');
  const table = (r2Of) => calls.map((_, first) => calls.map((_, second) => digits(r2Of(first, second))));
  withScratch((scratch) => {
    openPruning(scratch, neighboursOf(calls, 23));
    expect(table(kernels().squaredCorrelation)).toEqual(table((a, b) => plainCorrelation(calls[a], calls[b])));
  });
});

it.each([1, 7, 40, 300])('keeps the same SNPs in runs of %i as a plain pass over all does', (anchors) => {
  const [reach, mostR2] = [12, 0.1];
  const calls = linkedCalls({ snps: 300, samples: 40, founders: 8, missing: 0.05 });
  const mafs = calls.map(minorFrequency);
  const ranked = (snps) => snps.toSorted((a, b) => mafs[b] - mafs[a] || a - b);
  const kept = [];
  for (const snp of ranked([...calls.keys()])) {
    const conflicts = (other) => Math.abs(other - snp) <= reach && plainCorrelation(calls[snp], calls[other]) > mostR2;
    if (!kept.some(conflicts)) kept.push(snp);
  }

  const pruner = new Pruner(calls.length);
  for (let first = 0; first < calls.length; first += anchors) {
    const end = Math.min(calls.length, first + anchors);
    const held = [...calls.keys()].slice(first, end + reach);
    const run = neighboursOf(calls.slice(first, end + reach), reach, end - first);
    const order = Int32Array.from(ranked(held), (snp) => snp - first);
    const { dropped, rivals } = pruneRun(run, order, first > 0, mostR2);
    const pairs = rivals.map((snp) => held[snp]);
    const yielding = pairs.filter((_, at) => at % 2 === 0);
    pruner.add({ dropped: dropped.map((snp) => held[snp]), pairs, mafs: yielding.map((snp) => mafs[snp]) }, end);
  }
  expect(kept.length).toBeLessThan(200);
  expect([...pruner.kept()]).toEqual(calls.map((_, snp) => +kept.includes(snp)));
});

it.each([0, 0.01, 0.05])(
  'finds every linked pair by its bounds, with %f missing and a limit just below its r²',
  (missing) => {
    const calls = linkedCalls({ snps: 30, samples: 300, founders: 6, missing });
    withScratch((scratch) => {
      openPruning(scratch, neighboursOf(calls, 29));
      const states = scratch.copyIn(new Uint8Array(30).fill(KEPT));
      for (let snp = 1; snp < 30; snp++) {
        const r2 = plainCorrelation(calls[snp - 1], calls[snp]);
        const meets = (limit) => kernels().meetsKept(snp, snp - 1, snp, states, limit);
        if (r2 > 1e-6) expect([meets(r2 * 0.9999), meets(r2 * 1.0001)]).toEqual([1, 0]);
      }
    });
  },
);
