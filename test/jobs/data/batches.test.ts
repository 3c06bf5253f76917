import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mostSnpsHeld, planBatches } from '../../../src/jobs/data/batches.ts';
import { LANDMARK_SNPS } from '../../../src/jobs/data/survey.task.ts';
import { pairsInReach, unevenPlaces } from '../../support/linkage.ts';

function spansOf(places) {
  return [...new Set(places.map(({ chrom }) => chrom))].map((chrom) => {
    const own = places.filter((place) => place.chrom === chrom);
    return { chrom, from: own[0].pos, to: own.at(-1).pos, snpCount: own.length };
  });
}

function surveyOf(places, chunkSnps) {
  const chunks = Array.from({ length: Math.ceil(places.length / chunkSnps) }, (_, index) => {
    const own = places.slice(index * chunkSnps, (index + 1) * chunkSnps);
    const landmarks = own.filter((_, row) => row % LANDMARK_SNPS === 0).map(({ pos }) => pos);
    return { index, planned: { index }, firstSnp: index * chunkSnps, spans: spansOf(own), landmarks };
  });
  return { chunks, spans: spansOf(places), snpCount: places.length };
}

it('gives each SNP to one batch, which reads all its partners and stays within the cost', () => {
  const whole = (min, max) => fc.integer({ min, max });
  const lengths = fc.array(whole(1, 400), { minLength: 1, maxLength: 4 });
  const holds = (sizes, chunkSnps, reach, mostCost) => {
    const places = unevenPlaces(sizes, 100, reach);
    const partners = places.map(() => 0);
    for (const [first] of pairsInReach(places, reach)) partners[first]++;
    const rules = { reach, cost: (count) => count, mostCost, withPrevious: true };
    let next = 0;
    for (const { parts, chunks } of planBatches(surveyOf(places, chunkSnps), rules)) {
      const own = partners.slice(parts[0].first, parts.at(-1).end);
      if (own.length > 1 && own.reduce((total, count) => total + count) > mostCost) return false;
      for (const { chrom, first, end, reachEnd, continues } of parts) {
        const conditions = [
          first === next && end > first,
          places[first].chrom === chrom && places[reachEnd - 1].chrom === chrom,
          continues === (places[first - 1]?.chrom === chrom),
          reachEnd >= end + partners[end - 1],
          chunks[0].firstSnp <= first - Number(continues) && chunks.at(-1).firstSnp + chunkSnps >= reachEnd,
        ];
        if (conditions.includes(false)) return false;
        next = end;
      }
    }
    return next === places.length;
  };
  fc.assert(fc.property(lengths, whole(1, 300), whole(1, 20_000), whole(1, 50_000), holds), { seed: 1, numRuns: 200 });
});

it('holds no more SNPs at a time on a chromosome ten times as long', () => {
  const heldAt = (snps) => {
    const places = Array.from({ length: snps }, (_, snp) => ({ chrom: '1', pos: 2000 * (snp + 1) }));
    const rules = { reach: 200_000, cost: (count) => count, mostCost: Infinity };
    return mostSnpsHeld(planBatches(surveyOf(places, 500), rules));
  };
  expect(heldAt(100_000)).toBe(heldAt(10_000));
  expect(heldAt(100_000)).toBeLessThan(2500);
});
