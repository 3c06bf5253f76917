/** Cuts a data set in genome order into items for work that compares each SNP with those up to some distance ahead. */

import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { blockReader } from './blocks.ts';
import type { PlannedChunk, ReadPlan } from './dataset.ts';
import { LANDMARK_SNPS } from './survey.task.ts';
import type { Survey } from './survey.ts';

/** A batch's part of one chromosome. SNPs are numbered through the whole data set. */
export interface BatchPart {
  /** As the survey's spans spell it. */
  chrom: string;
  /** The batch answers for the SNPs from `first` up to, not including, `end`. */
  first: number;
  end: number;
  /** No SNP from this one on is within reach. */
  reachEnd: number;
  /** An earlier batch has the chromosome's start. */
  continues: boolean;
}

export interface Batch {
  parts: BatchPart[];
  /** The sum of `BatchRules.cost` over its own SNPs. */
  cost: number;
  chunks: { planned: PlannedChunk; firstSnp: number }[];
  progress: number;
}

/** A few consecutive SNPs of one chromosome, known only by bounds on their positions. */
export interface Tile {
  first: number;
  end: number;
  from: number;
  to: number;
  /** Indexes into the survey's `spans` and `chunks`. */
  chromosome: number;
  chunk: number;
}

export interface BatchRules {
  /** In base pairs. */
  reach: number;
  /** An upper bound on the work or the output for one SNP of `tile`, which has at most `partners` SNPs in reach. */
  cost(partners: number, tile: Tile): number;
  /** Only a batch of a single SNP, or of a whole chromosome, costs more. */
  mostCost: number;
  /** Indexes into the survey's `spans`: chromosomes that are not cut, whatever they cost. */
  whole?: Set<number>;
  /** Also read the SNP before the first. */
  withPrevious?: boolean;
}

/** A batch ends once it has this many chunks for each one that it must read beyond them. */
const CHUNKS_PER_OVERLAP = 4;

function* tilesOf({ chunks }: Survey): Generator<Tile> {
  let [chromosome, lastKey] = [-1, ''];
  for (const [chunk, { firstSnp, spans, landmarks }] of chunks.entries()) {
    let row = 0;
    for (const span of spans) {
      const key = chromosomeKey(span.chrom);
      if (chromosome < 0 || key !== lastKey) [chromosome, lastKey] = [chromosome + 1, key];
      let { from } = span;
      for (const spanEnd = row + span.snpCount; row < spanEnd; ) {
        const landmark = Math.floor(row / LANDMARK_SNPS) + 1;
        const end = Math.min(spanEnd, landmark * LANDMARK_SNPS);
        const to = end < spanEnd ? landmarks[landmark] : span.to;
        yield { first: firstSnp + row, end: firstSnp + end, from, to, chromosome, chunk };
        [row, from] = [end, to];
      }
    }
  }
}

/** Each tile, with the last tile that may be within its reach. */
function* tilesWithReach(survey: Survey, reach: number): Generator<[Tile, Tile]> {
  const ahead = tilesOf(survey);
  let next: Tile | undefined = ahead.next().value;
  let last = next as Tile;
  for (const tile of tilesOf(survey)) {
    while (next?.chromosome === tile.chromosome && next.from <= tile.to + reach) {
      last = next;
      next = ahead.next().value;
    }
    yield [tile, last];
  }
}

/** The borders depend on the data and the rules alone, so sums over batches are the same on any threads. */
export function planBatches(survey: Survey, rules: BatchRules): Batch[] {
  const allChunks = survey.chunks.map(({ planned, firstSnp }) => ({ planned: planned as PlannedChunk, firstSnp }));
  const batches: Batch[] = [];
  let parts: BatchPart[] = [];
  let [end, cost, firstChunk, lastChunk, chromosome] = [0, 0, 0, 0, -1];
  const close = (): void => {
    const [{ first, continues }] = parts;
    const looksBack = rules.withPrevious && continues && first === survey.chunks[firstChunk].firstSnp;
    const chunks = allChunks.slice(looksBack ? firstChunk - 1 : firstChunk, lastChunk + 1);
    batches.push({ parts, cost, chunks, progress: end / survey.snpCount });
    [parts, cost] = [[], 0];
  };
  const take = (count: number, tile: Tile, farthest: Tile): void => {
    const continues = tile.chromosome === chromosome;
    if (parts.length === 0) firstChunk = tile.chunk;
    if (parts.length === 0 || !continues) {
      parts.push({ chrom: survey.spans[tile.chromosome].chrom, first: end, end, reachEnd: end, continues });
    }
    [end, lastChunk, chromosome] = [end + count, farthest.chunk, tile.chromosome];
    Object.assign(parts[parts.length - 1], { end, reachEnd: farthest.end });
  };

  for (const [tile, farthest] of tilesWithReach(survey, rules.reach)) {
    const each = Math.max(1, rules.cost(farthest.end - tile.first - 1, tile));
    const isWhole = rules.whole?.has(tile.chromosome);
    if (isWhole) {
      if (parts.length > 0 && tile.chromosome !== chromosome) close();
      cost += (tile.end - end) * each;
      take(tile.end - end, tile, farthest);
    }
    while (end < tile.end) {
      if (parts.length > 0 && cost + each > rules.mostCost) close();
      const count = Math.max(1, Math.min(tile.end - end, Math.floor((rules.mostCost - cost) / each)));
      take(count, tile, farthest);
      cost += count * each;
    }
    const endsChunk = end === survey.chunks[tile.chunk + 1]?.firstSnp;
    const longEnough = tile.chunk - firstChunk + 1 >= CHUNKS_PER_OVERLAP * Math.max(1, lastChunk - tile.chunk);
    if (end === survey.snpCount || (endsChunk && longEnough && !isWhole)) close();
  }
  return batches;
}

/** The most SNPs that any one of the batches reads. */
export function mostSnpsHeld(batches: readonly Batch[]): number {
  return batches.reduce(
    (most, { parts, chunks }) => Math.max(most, parts[parts.length - 1].reachEnd - chunks[0].firstSnp),
    0,
  );
}

/**
 * Returns a function that gives what `digest` makes of each chunk of a batch. It keeps those digests, and no others,
 * for the next batch, which in dense data needs most of them again.
 */
export async function batchReader<Digest>(
  plan: ReadPlan,
  digest: (block: Block, firstSnp: number) => Digest,
): Promise<(batch: Batch) => Digest[]> {
  const read = await blockReader(plan);
  const held = new Map<number, Digest>();
  return ({ chunks }) => {
    const wanted = new Set(chunks.map(({ firstSnp }) => firstSnp));
    for (const firstSnp of held.keys()) if (!wanted.has(firstSnp)) held.delete(firstSnp);
    return chunks.map(({ planned, firstSnp }) => {
      if (!held.has(firstSnp)) held.set(firstSnp, digest(read(planned).block, firstSnp));
      return held.get(firstSnp) as Digest;
    });
  };
}
