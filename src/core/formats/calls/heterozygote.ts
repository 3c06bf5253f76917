/**
 * Calls of 0, 1 and 2 count copies of an allele, or are DArT's, in which 2 is the heterozygote. The right reading fits
 * Hardy-Weinberg proportions with one F from 0 to 1 for all SNPs (Wright 1951). The free F keeps selfing and population
 * structure from counting against it, and a cap on each SNP's misfit does so for paralogs and fixed differences.
 */
import { min, sort, sum } from 'd3-array';
import type { Check } from '../../checks.ts';
import { ambiguity } from '../../errors.ts';

export type DigitCoding = '012' | 'dart';
/** How often a SNP has 0, 1 and 2. */
export type DigitCounts = [number, number, number];

/** So many SNPs are enough to tell. */
export const TESTED_SNPS = 1500;
/** The name that DArT gives an allele, such as 100|F|0-9:A>G-9:A>G, also as R spells it in a title. */
export const DART_ID = /^X?\d+[|.]F[|.]\d+[-.]/;

const F_VALUES = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99];
const MOST_MISFIT = 12;
const LEAST_GAIN = 40;
const LEAST_GAIN_A_SNP = 0.75;
const FEWEST_TO_DOUBT = 100;

interface Fit {
  coding: DigitCoding;
  misfit: number;
  /** The SNPs with far too many heterozygotes. */
  excesses: number;
}

const term = (observed: number, expected: number): number =>
  observed > 0 ? 2 * observed * Math.log(observed / expected) : 0;

/** The G statistic of one SNP. */
function misfitAt([first, both, second]: DigitCounts, f: number): number {
  const n = first + both + second;
  const q = (both / 2 + second) / n;
  const half = n * q * (1 - q) * (1 - f);
  return Math.min(MOST_MISFIT, term(first, n * (1 - q) - half) + term(both, 2 * half) + term(second, n * q - half));
}

const asRead = (snp: DigitCounts, coding: DigitCoding): DigitCounts =>
  coding === 'dart' ? [snp[0], snp[2], snp[1]] : snp;

function hasExcess(snp: DigitCounts, coding: DigitCoding): boolean {
  const read = asRead(snp, coding);
  return read[1] ** 2 > 4 * read[0] * read[2] && misfitAt(read, 0) === MOST_MISFIT;
}

function fitOf(snps: readonly DigitCounts[], coding: DigitCoding): Fit {
  const read = snps.map((snp) => asRead(snp, coding));
  const misfit = min(F_VALUES, (f) => sum(read, (snp) => misfitAt(snp, f))) ?? 0;
  return { coding, misfit, excesses: snps.filter((snp) => hasExcess(snp, coding)).length };
}

/** The coding that fits far better than the other, if one does. */
export function clearCoding(snps: readonly DigitCounts[]): DigitCoding | undefined {
  const varying = snps.filter((counts) => counts.filter(Boolean).length > 1);
  const [better, worse] = sort([fitOf(varying, '012'), fitOf(varying, 'dart')], ({ misfit }) => misfit);
  const gain = worse.misfit - better.misfit;
  if (gain < Math.max(LEAST_GAIN, LEAST_GAIN_A_SNP * varying.length)) return undefined;
  // No one F fits far-apart populations, but they never give too many heterozygotes.
  const isInExcess = worse.excesses > varying.length / 50 && worse.excesses > 10 * better.excesses;
  if (!isInExcess && gain <= better.misfit) return undefined;
  // Paralogs do give too many, so the other SNPs must agree.
  const others = varying.filter((snp) => !hasExcess(snp, worse.coding));
  return fitOf(others, better.coding).misfit <= fitOf(others, worse.coding).misfit ? better.coding : undefined;
}

/** Where no coding is clear, DArT's may still fit better, or as well. Paralogs favour it, and so are left aside. */
export function doubtOfCounts(snps: readonly DigitCounts[], file: string): Check | undefined {
  const tested = snps.filter((snp) => snp.filter(Boolean).length > 1 && !hasExcess(snp, '012'));
  const gain = fitOf(tested, '012').misfit - fitOf(tested, 'dart').misfit;
  if (tested.length < FEWEST_TO_DOUBT || gain < -LEAST_GAIN) return undefined;
  const isBetter = gain > LEAST_GAIN;
  return {
    code: 'unclear-coding',
    level: isBetter ? 'warning' : 'note',
    seen: `In ${file}, 1 was taken for the heterozygote, but the calls fit Hardy-Weinberg proportions ${isBetter ? 'better' : 'as well'} if it is 2, as DArT writes it.`,
    effect: 'With the wrong coding, heterozygosity, FST and all distances are wrong.',
    advice: 'Give --in-coding dart if 2 is the heterozygote, or --in-coding 012 if 1 is.',
  };
}

/** `doubt` is a sentence. */
export function heterozygoteQuestion(doubt: string, file: string): Error {
  const choices = [
    { value: 'dart', meaning: '0 and 1 are the homozygotes and 2 is the heterozygote, as DArT writes them' },
    { value: '012', meaning: '0, 1 and 2 count copies of the second allele, so 1 is the heterozygote' },
  ];
  const advice = 'Give --in-coding dart if 2 is the heterozygote, or --in-coding 012 if 1 is.';
  return ambiguity(doubt, advice, { file, parameter: 'inCoding', choices });
}
