import {
  type Extent,
  PackedWriter,
  packBlock,
  readPacked,
  snpsPerBlock,
  unpackBlock,
} from '../../core/formats/packed/file.ts';
import { chromosomeKey, compareChromosomes } from '../../core/genome/chromosomes.ts';
import { concatenateBlocks, pickSnps } from '../../core/genotypes/block.ts';
import { checkMemory, MEGABYTE } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Job } from '../job.ts';
import { type Dataset, isSplittable, withSource } from './dataset.ts';
import packTask from './pack.task.ts';
import { packedCopy } from './packed-copy.ts';
import { scan } from './scan.ts';
import { type Survey, surveyDataset } from './survey.ts';

const KEY_BYTES = 20;
/** A rough size of what ordering takes for a SNP, beside the SNP itself. */
const SNP_BYTES = 400;

/** Each SNP's place in genome order, ties as in the input, and the mean size of a packed SNP. */
async function rankSnps(job: Job, dataset: Dataset, survey: Survey): Promise<{ ranks: Uint32Array; snpBytes: number }> {
  const { snpCount } = survey;
  checkMemory(snpCount * KEY_BYTES, job.memoryBytes, `Sorting ${counted(snpCount, 'SNP')}`, 'sort the file first');
  const names = survey.spans.map(({ chrom }) => chrom).sort(compareChromosomes);
  const chromosomeRanks = new Map(names.map((name, rank) => [chromosomeKey(name), rank]));
  const chromosomes = new Uint32Array(snpCount);
  const positions = new Float64Array(snpCount);
  let [filled, bytes] = [0, 0];
  const collect = (packed: Uint8Array): void => {
    bytes += packed.length;
    const { snps } = unpackBlock(packed).block;
    for (const { chrom, first, end } of snps.chromosomes) {
      chromosomes.fill(chromosomeRanks.get(chromosomeKey(chrom)) as number, filled + first, filled + end);
    }
    positions.set(snps.positions, filled);
    filled += snps.length;
  };
  await scan(job, dataset, packTask, {}, collect, { label: 'Ordering SNPs' });

  const order = Uint32Array.from(chromosomes.keys());
  order.sort((a, b) => chromosomes[a] - chromosomes[b] || positions[a] - positions[b] || a - b);
  const ranks = new Uint32Array(snpCount);
  for (let rank = 0; rank < snpCount; rank++) ranks[order[rank]] = rank;
  return { ranks, snpBytes: bytes / snpCount };
}

/** Deals the SNPs into bands of consecutive ranks on disk, then orders one band at a time in memory. */
async function sortedCopy(job: Job, dataset: Dataset, survey: Survey): Promise<[Dataset, ranks: Uint32Array]> {
  const { ranks, snpBytes } = await rankSnps(job, dataset, survey);
  const blockSnps = snpsPerBlock(dataset.samples.length);
  const bandBytes = Math.min(job.memoryBytes / 16, 32 * MEGABYTE);
  // A whole number of blocks, so that the blocks' borders do not depend on --memory.
  const bandSnps = Math.ceil(bandBytes / (snpBytes + SNP_BYTES) / blockSnps) * blockSnps;
  const bands = Array.from({ length: Math.ceil(ranks.length / bandSnps) }, (): Extent[] => []);
  const spill = new PackedWriter(job.scratchPath('bands'));
  let dealt = 0;
  const deal = (packed: Uint8Array): void => {
    const { block } = unpackBlock(packed);
    const rowsByBand = new Map<number, number[]>();
    for (let row = 0; row < block.snps.length; row++) {
      const band = Math.floor(ranks[dealt++] / bandSnps);
      if (!rowsByBand.get(band)?.push(row)) rowsByBand.set(band, [row]);
    }
    for (const [band, rows] of rowsByBand) bands[band].push(spill.append(packBlock(pickSnps(block, rows))));
  };
  await scan(job, dataset, packTask, {}, deal, { label: 'Sorting SNPs' });

  const writer = new PackedWriter(job.scratchPath('sorted'));
  for (const [band, extents] of bands.entries()) {
    const block = concatenateBlocks(extents.map((extent) => readPacked(spill.path, extent).block));
    const bandRanks = ranks.filter((rank) => Math.floor(rank / bandSnps) === band);
    const rows = Array.from(bandRanks.keys()).sort((a, b) => bandRanks[a] - bandRanks[b]);
    for (let first = 0; first < rows.length; first += blockSnps) {
      writer.append(packBlock(pickSnps(block, rows.slice(first, first + blockSnps))));
    }
    await job.progress('Writing the sorted SNPs', (band + 1) / bands.length);
  }
  return [withSource(dataset, writer.finish(dataset.samples, dataset.origins[0])), ranks];
}

export interface OrderOptions {
  /** Also put the chromosomes in order where each is in one sorted piece already. */
  orderChromosomes?: boolean;
  /** Lets the first pass be a shardable stage. */
  shardable?: boolean;
  /** Of the input, where an earlier pass has made it. */
  survey?: Survey;
}

/**
 * The data set with each chromosome in one piece and by position, in chunks that can be read alone, and its survey.
 * Where it had to be sorted, `ranks` has the new place of each SNP.
 */
export async function inGenomeOrder(
  job: Job,
  input: Dataset,
  options: OrderOptions = {},
): Promise<{ dataset: Dataset; survey: Survey; ranks?: Uint32Array }> {
  const dataset = isSplittable(input) ? input : await packedCopy(job, input);
  const survey = (dataset === input && options.survey) || (await surveyDataset(job, dataset, options.shardable));
  const { spans } = survey;
  const inOrder = (): boolean =>
    spans.slice(1).every(({ chrom }, index) => compareChromosomes(spans[index].chrom, chrom) < 0);
  if (survey.sorted && (!options.orderChromosomes || inOrder())) return { dataset, survey };

  job.say('Sorted', 'the SNPs, by chromosome and position');
  const [sorted, ranks] = await sortedCopy(job, dataset, survey);
  return { dataset: sorted, survey: await surveyDataset(job, sorted), ranks };
}
