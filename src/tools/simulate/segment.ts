/**
 * Simulates genotypes a segment at a time. Every chromosome copy bears a mark, a uniform number that recombination
 * draws anew; the mark picks an ancestral haplotype, by the frequencies that these have in the copy's population.
 */

import { sum } from 'd3-array';
import { snpsPerBlock } from '../../core/formats/packed/file.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { type Recoding, recodeRows } from '../../core/genotypes/packed.kernel.ts';
import * as codes from '../../core/genotypes/packing.ts';
import type { Snp } from '../../core/genotypes/snp.ts';
import { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { type Random, randomStream } from '../../core/resampling/random.ts';
import type { History } from './genealogy.ts';
import { Genealogy } from './genealogy.ts';
import { copyFromFounders, type Genome, inherit } from './inheritance.ts';
import { carrierRows, MARKS } from './kernel.ts';
import type { Pedigree } from './pedigree.ts';

/** Mean base pairs between the recombinations of one copy, and between changes of the genealogy. */
const RECOMBINATION_BP = 150_000;
const GENEALOGY_BP = 25_000;

/** Two in three are transitions. As on most chips there is no A/T or C/G SNP, so the strand is never in doubt. */
const ALLELE_PAIRS = ['AG', 'GA', 'CT', 'TC', 'AG', 'GA', 'CT', 'TC', 'AC', 'CA', 'GT', 'TG'];

/** From a sample's two bits, of which the lower says that its first copy has allele 2. */
const TO_CALLS: Recoding = [codes.CALL_A, codes.CALL_H, codes.CALL_H, codes.CALL_B];
const TO_PHASE: Recoding = [codes.UNPHASED, codes.ALLELE2_FIRST, codes.ALLELE1_FIRST, codes.UNPHASED];
/** A haploid is its first copy. */
const TO_HAPLOID_CALLS: Recoding = [codes.CALL_A, codes.CALL_B, codes.CALL_A, codes.CALL_B];
const TO_HAPLOID_PHASE: Recoding = [codes.HAPLOID, codes.HAPLOID, codes.HAPLOID, codes.HAPLOID];

export interface Simulation {
  seed: number;
  history: History;
  /** For each tip of the tree. */
  founderCounts: number[];
  /** Absent where the samples are the founders. */
  pedigree?: Pedigree;
  haploid: boolean;
  /** Mean base pairs between SNPs, a whole number. */
  spacing: number;
  missing: number;
  phased: boolean;
}

/** Segments are simulated apart, as if a recombination hotspot lay between them. */
export interface Segment {
  chrom: string;
  /** The number of SNPs before it, in all and on its chromosome. */
  firstSnp: number;
  firstOnChromosome: number;
  snpCount: number;
  chromosomeSnps: number;
  progress: number;
}

/** Equal parts, of which the first ones take what is left over. */
export function equalShares(total: number, parts: number): number[] {
  return Array.from({ length: parts }, (_, part) => Math.floor(total / parts) + Number(part < total % parts));
}

export function* segmentsOf(snps: number, chromosomes: number, samples: number): Generator<Segment> {
  const most = Math.min(1024, snpsPerBlock(samples));
  let firstSnp = 0;
  for (const [chromosome, length] of equalShares(snps, chromosomes).entries()) {
    for (let firstOnChromosome = 0; firstOnChromosome < length; firstOnChromosome += most) {
      const snpCount = Math.min(most, length - firstOnChromosome);
      const progress = (firstSnp + snpCount) / snps;
      yield { chrom: String(chromosome + 1), firstSnp, firstOnChromosome, snpCount, chromosomeSnps: length, progress };
      firstSnp += snpCount;
    }
  }
}

/** Uniform over the segment, and no two at one position. */
function drawSnps(random: Random, { chrom, firstSnp, firstOnChromosome, snpCount }: Segment, spacing: number): Snp[] {
  const slack = Float64Array.from({ length: snpCount }, () => random.below(snpCount * (spacing - 1) + 1)).sort();
  return Array.from(slack, (offset, row) => {
    const [allele1, allele2] = ALLELE_PAIRS[random.below(ALLELE_PAIRS.length)];
    const pos = firstOnChromosome * spacing + offset + row + 1;
    return { id: `snp${firstSnp + row + 1}`, chrom, pos, allele1, allele2, strand: '' };
  });
}

/** Visits each of `count` places with the chance 1 - exp(-rate), by jumping from one to the next. */
function strike(random: Random, count: number, rate: number, visit: (place: number) => void): void {
  const jump = (): number => (rate === Infinity ? 0 : Math.floor(-Math.log(1 - random.fraction()) / rate));
  for (let place = jump(); place < count; place += 1 + jump()) visit(place);
}

function eraseCalls(random: Random, { calls, phase, rowBytes, sampleCount, snps }: Block, missing: number): void {
  for (let row = 0; row < snps.length; row++) {
    strike(random, sampleCount, -Math.log1p(-missing), (sample) => {
      codes.setCode(calls, row * rowBytes, sample, codes.CALL_MISSING);
      if (phase) codes.setCode(phase, row * rowBytes, sample, codes.UNPHASED);
    });
  }
}

function simulateSegment(simulation: Simulation, segment: Segment, genomes?: Genome[]): Block {
  const { seed, history, founderCounts, spacing, missing, phased, haploid } = simulation;
  const random = randomStream(seed, 'simulate', segment.firstSnp);
  const snps = drawSnps(random, segment, spacing);
  let genealogy: Genealogy | undefined;
  const founders = carrierRows(founderCounts, snps.length, (row, marks, carriers) => {
    const gap = row === 0 ? Infinity : snps[row].pos - snps[row - 1].pos;
    strike(random, marks.length, gap / RECOMBINATION_BP, (copy) => {
      marks[copy] = (random.bits() >>> 8) & (MARKS - 1);
    });
    if (!genealogy || random.fraction() > Math.exp(-gap / GENEALOGY_BP)) genealogy = new Genealogy(random, history);
    genealogy.mutate(carriers);
  });

  const rows = { first: segment.firstOnChromosome, count: segment.snpCount };
  const copies = genomes ? copyFromFounders(genomes, founders, rows) : founders;
  const sampleCount = genomes?.length ?? sum(founderCounts);
  const rowBytes = codes.rowBytesFor(sampleCount);
  const shape = { columnCount: sampleCount, rowBytes, targetRowBytes: rowBytes };
  const calls = recodeRows(copies, haploid ? TO_HAPLOID_CALLS : TO_CALLS, shape);
  const phase = phased || haploid ? recodeRows(copies, haploid ? TO_HAPLOID_PHASE : TO_PHASE, shape) : undefined;
  const block = { sampleCount, rowBytes, snps: SnpColumns.of(snps), calls, phase };
  // A stream of its own, so that --missing changes nothing else.
  if (missing > 0) eraseCalls(randomStream(seed, 'simulate missing', segment.firstSnp), block, missing);
  return block;
}

/** Returns a function that simulates any segment, and is fastest for those of one chromosome in a row. */
export function segmentSimulator(simulation: Simulation): (segment: Segment) => Block {
  const { pedigree, seed } = simulation;
  let last: { chrom: string; genomes: Genome[] } | undefined;
  return (segment) => {
    const { chrom, chromosomeSnps } = segment;
    if (pedigree && chrom !== last?.chrom) {
      last = { chrom, genomes: inherit(pedigree, seed, Number(chrom) - 1, chromosomeSnps) };
    }
    return simulateSegment(simulation, segment, last?.genomes);
  };
}
