/** Passes the founders' chromosomes down a pedigree. Places on a chromosome are counted in SNPs. */
import { sum } from 'd3-array';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { type Random, randomStream } from '../../core/resampling/random.ts';
import type { Individual, Pedigree } from './pedigree.ts';

/** A chromosome copy as consecutive pieces of the founders' copies, which are numbered tip by tip, two a founder. */
export type Mosaic = { end: number; founderCopy: number }[];
export type Genome = [Mosaic, Mosaic];

/** Every chromosome is one morgan long, whatever its length in bases. */
const CROSSOVERS = 1;
/** Tracts of one ancestry are as long as these generations of recombination leave them. */
const GENERATIONS_SINCE_ADMIXTURE = 20;

/** The ends of the pieces into which a chromosome falls, with `breaks` breaks on average. */
function drawEnds(random: Random, length: number, breaks: number): number[] {
  const ends: number[] = [];
  for (let place = 0; place < 1; ) {
    place -= Math.log(1 - random.fraction()) / breaks;
    ends.push(Math.round(Math.min(1, place) * length));
  }
  return ends;
}

function meiosis(random: Random, genome: Genome, length: number): Mosaic {
  const gamete: Mosaic = [];
  let [side, start] = [random.below(2), 0];
  for (const crossover of drawEnds(random, length, CROSSOVERS)) {
    for (const { end, founderCopy } of genome[side]) {
      if (end <= start || start === crossover) continue;
      start = Math.min(end, crossover);
      if (gamete.at(-1)?.founderCopy === founderCopy) gamete.pop();
      gamete.push({ end: start, founderCopy });
    }
    side = 1 - side;
  }
  return gamete;
}

function firstFounders({ founderCounts }: Pedigree): number[] {
  const firsts = [0];
  for (const count of founderCounts) firsts.push(firsts[firsts.length - 1] + count);
  return firsts;
}

/** Each sample's two copies of a chromosome of `length` SNPs. */
export function inherit(pedigree: Pedigree, seed: number, chromosome: number, length: number): Genome[] {
  const random = randomStream(seed, 'simulate inheritance', chromosome);
  const firsts = firstFounders(pedigree);
  const genomes: Genome[] = [];
  const genomeOf = (individual: Individual): Genome => {
    if ('parents' in individual) {
      return individual.parents.map((parent) => meiosis(random, genomes[parent], length)) as Genome;
    }
    const { sources, selfedGenerations } = individual;
    const drawCopy = (side: number): Mosaic =>
      (sources.length > 1 ? drawEnds(random, length, GENERATIONS_SINCE_ADMIXTURE * CROSSOVERS) : [length]).map(
        (end) => {
          let [source, left] = [0, random.fraction()];
          for (; source < sources.length - 1 && left >= sources[source].share; source++) left -= sources[source].share;
          return { end, founderCopy: 2 * (firsts[sources[source].tip] + sources[source].founder) + side };
        },
      );
    let genome: Genome = [drawCopy(0), drawCopy(1)];
    for (let generation = 0; generation < selfedGenerations; generation++) {
      genome = [meiosis(random, genome, length), meiosis(random, genome, length)];
    }
    return genome;
  };
  for (const individual of pedigree.individuals) genomes.push(genomeOf(individual));
  return pedigree.sampled.map((individual) => genomes[individual]);
}

/** Rows with a bit for each copy of the samples, from such rows of the founders that start at the SNP `first`. */
export function copyFromFounders(
  genomes: readonly Genome[],
  founderRows: Uint8Array,
  { first, count }: { first: number; count: number },
): Uint8Array {
  const [founderRowBytes, rowBytes] = [founderRows.length / count, rowBytesFor(genomes.length)];
  const rows = new Uint8Array(count * rowBytes);
  genomes.flat().forEach((mosaic, copy) => {
    let row = 0;
    for (const { end, founderCopy } of mosaic) {
      for (const last = Math.min(count, end - first); row < last; row++) {
        const allele = (founderRows[row * founderRowBytes + (founderCopy >> 3)] >> (founderCopy & 7)) & 1;
        rows[row * rowBytes + (copy >> 3)] |= allele << (copy & 7);
      }
    }
  });
  return rows;
}

/** For each sample and tip, the share of its alleles that did come from there. A haploid has its first copy only. */
export function trueAncestry(pedigree: Pedigree, seed: number, lengths: readonly number[], ploidy: number): number[][] {
  const tipOfFounder = pedigree.founderCounts.flatMap((count, tip) => new Array<number>(count).fill(tip));
  const alleles = pedigree.sampled.map(() => pedigree.founderCounts.map(() => 0));
  lengths.forEach((length, chromosome) => {
    inherit(pedigree, seed, chromosome, length).forEach((genome, sample) => {
      for (const mosaic of genome.slice(0, ploidy)) {
        mosaic.forEach(({ end, founderCopy }, piece) => {
          alleles[sample][tipOfFounder[founderCopy >> 1]] += end - (mosaic[piece - 1]?.end ?? 0);
        });
      }
    });
  });
  const total = ploidy * sum(lengths);
  return alleles.map((counts) => counts.map((count) => count / total));
}
