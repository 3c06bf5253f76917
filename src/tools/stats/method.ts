import type { DiversitySums } from '../../steps/snp-statistics/kernel.ts';

export function noDiversity(): DiversitySums {
  return { snps: 0, polymorphic: 0, observed: 0, expected: 0, unbiased: 0 };
}

export function addDiversity(total: DiversitySums, part: DiversitySums): void {
  for (const key of Object.keys(total) as (keyof DiversitySums)[]) total[key] += part[key];
}

/** 1 - observed / expected heterozygosity; null where nothing is expected. */
export function inbreeding(observed: number, expected: number): number | null {
  // A sample's expectation is a difference of sums, which rounding can leave just above 0.
  return expected > 1e-9 ? 1 - observed / expected : null;
}
