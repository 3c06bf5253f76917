// @ts-nocheck: AssemblyScript
// What follows from a group's allele counts at each SNP. The formulas are beside the names in kernel.ts.

import { countAt } from '../../core/genotypes/allele-counts.as';
import {
  ALLELES,
  CALLED,
  COPIES2,
  DIPLOIDS,
  HETEROZYGOTES,
  HOMOZYGOTES2,
} from '../../core/genotypes/allele-counts.layout.as';
import * as layout from './layout.as';

function put(at: usize, arrayBytes: usize, statistic: usize, value: f64): void {
  store<f64>(at + statistic * arrayBytes, value);
}

function addTo(sums: usize, sum: usize, value: f64): void {
  store<f64>(sums + (sum << 3), load<f64>(sums + (sum << 3)) + value);
}

/** Writes the statistics of every SNP to `target`. */
export function describeSnps(counts: usize, snpCount: usize, samples: f64, target: usize, arrayBytes: usize): void {
  for (let snp: usize = 0; snp < snpCount; snp++) {
    const n = countAt(counts, snpCount, CALLED, snp);
    const alleles = countAt(counts, snpCount, ALLELES, snp);
    const copies2 = countAt(counts, snpCount, COPIES2, snp);
    const copies1 = alleles - copies2;
    const diploids = countAt(counts, snpCount, DIPLOIDS, snp);
    const h = countAt(counts, snpCount, HETEROZYGOTES, snp);
    const homozygotes2 = countAt(counts, snpCount, HOMOZYGOTES2, snp);
    // The samples that have only allele 2, once or twice.
    const b = copies2 - h - homozygotes2;
    const a = n - h - b;
    const frequency1 = copies1 / alleles;
    const frequency2 = copies2 / alleles;
    const at = target + (snp << 3);
    put(at, arrayBytes, layout.N, n);
    put(at, arrayBytes, layout.MISSING, (samples - n) / samples);
    put(at, arrayBytes, layout.A1_COUNT, copies1);
    put(at, arrayBytes, layout.A2_COUNT, copies2);
    put(at, arrayBytes, layout.A1_FREQ, frequency1);
    put(at, arrayBytes, layout.A2_FREQ, frequency2);
    put(at, arrayBytes, layout.MAF, min(frequency1, frequency2));
    put(at, arrayBytes, layout.A, a);
    put(at, arrayBytes, layout.B, b);
    put(at, arrayBytes, layout.H, h);
    put(at, arrayBytes, layout.U, samples - n);
    put(at, arrayBytes, layout.A_FREQ, a / samples);
    put(at, arrayBytes, layout.B_FREQ, b / samples);
    put(at, arrayBytes, layout.H_FREQ, h / samples);
    put(at, arrayBytes, layout.OBS_HET, h / diploids);
    put(at, arrayBytes, layout.EXP_HET, 2 * frequency1 * frequency2);
    const genotyped = 2 * diploids;
    const genotyped2 = 2 * homozygotes2 + h;
    put(
      at,
      arrayBytes,
      layout.SAMPLE_EXP_HET,
      (2 * genotyped2 * (genotyped - genotyped2)) / (genotyped * (genotyped - 1)),
    );
  }
}

/** Adds every SNP to `sums`. */
export function sumDiversity(counts: usize, snpCount: usize, sums: usize): void {
  for (let snp: usize = 0; snp < snpCount; snp++) {
    const alleles = countAt(counts, snpCount, ALLELES, snp);
    if (alleles === 0) continue;
    const copies2 = countAt(counts, snpCount, COPIES2, snp);
    const expected = 2 * ((alleles - copies2) / alleles) * (copies2 / alleles);
    addTo(sums, layout.SUM_SNPS, 1);
    addTo(sums, layout.SUM_POLYMORPHIC, f64(expected > 0));
    addTo(sums, layout.SUM_EXPECTED, expected);

    const n = countAt(counts, snpCount, DIPLOIDS, snp);
    if (n === 0) continue;
    const h = countAt(counts, snpCount, HETEROZYGOTES, snp);
    const genotyped2 = 2 * countAt(counts, snpCount, HOMOZYGOTES2, snp) + h;
    const observed = h / n;
    const twicePq = alleles === 2 * n ? expected : (genotyped2 * (2 * n - genotyped2)) / (2 * n * n);
    addTo(sums, layout.SUM_DIPLOID_SNPS, 1);
    addTo(sums, layout.SUM_DIPLOID_POLYMORPHIC, f64(twicePq > 0));
    addTo(sums, layout.SUM_OBSERVED, observed);
    addTo(sums, layout.SUM_UNBIASED, (twicePq * 2 * n) / (2 * n - 1));
    if (n === 1) continue;
    addTo(sums, layout.SUM_FIS_OBSERVED, observed);
    addTo(sums, layout.SUM_FIS_EXPECTED, (n * twicePq - observed / 2) / (n - 1));
  }
}

/**
 * Takes one more group into each SNP's highest missing share and lowest MAF. Once any group has had a call, `maf` is
 * a number, and a group without calls makes it 0.
 */
export function judgeGroup(counts: usize, snpCount: usize, samples: f64, missing: usize, maf: usize): void {
  for (let snp: usize = 0; snp < snpCount; snp++, missing += 8, maf += 8) {
    const called = countAt(counts, snpCount, CALLED, snp);
    const alleles = countAt(counts, snpCount, ALLELES, snp);
    const copies2 = countAt(counts, snpCount, COPIES2, snp);
    const lowest = load<f64>(maf);
    const own = called > 0 ? min(copies2, alleles - copies2) / alleles : 0;
    if (lowest >= 0) store<f64>(maf, min(lowest, own));
    else if (called > 0) store<f64>(maf, load<f64>(missing) === 1 ? 0 : own);
    store<f64>(missing, max(load<f64>(missing), (samples - called) / samples));
  }
}

/** Lowers each f64 of `lowest` to that of `values`. NaN gives way to any number. */
export function keepLowest(values: usize, count: usize, lowest: usize): void {
  for (let at: usize = 0; at < count << 3; at += 8) {
    const known = load<f64>(lowest + at);
    if (load<f64>(values + at) < known || !(known >= 0)) store<f64>(lowest + at, load<f64>(values + at));
  }
}
