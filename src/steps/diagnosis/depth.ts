/** A heterozygote is called as a homozygote when all of its few reads show one allele. */
import { addCounts } from '../../core/histogram/bins.ts';
import { blockReader, plannedChunks } from '../../jobs/data/blocks.ts';
import { type Dataset, hasDepth, withReads } from '../../jobs/data/dataset.ts';

/** With a mean of so many reads, one heterozygote in seventeen is missed. */
export const LEAST_DEPTH = 7;
const [ENOUGH_SNPS, MOST_CHUNKS] = [500, 4];

/** The share of heterozygotes whose reads all show one allele, where the reads of a call are a Poisson draw above 0. */
export function missedHeterozygotes(depth: number): number {
  return (2 * (Math.exp(-depth / 2) - Math.exp(-depth))) / (1 - Math.exp(-depth));
}

/** Each sample's mean reads a call at the first SNPs. Undefined where the input has none. */
export async function depthAtStart(dataset: Dataset): Promise<Float64Array | undefined> {
  if (!hasDepth(dataset)) return undefined;
  const { plan, samples } = withReads(dataset);
  const read = await blockReader(plan);
  const [depths, calls] = [new Float64Array(samples.length), new Float64Array(samples.length)];
  let [snps, chunks] = [0, 0];
  for await (const chunk of plannedChunks(plan)) {
    const { block } = read(chunk);
    addCounts(depths, block.reads?.sampleDepths ?? []);
    addCounts(calls, block.reads?.sampleCalls ?? []);
    snps += block.snps.length;
    if (snps >= ENOUGH_SNPS || (snps > 0 && ++chunks >= MOST_CHUNKS)) break;
  }
  return meanDepths(depths, calls);
}

/** NaN for a sample without a depth, and undefined where none has one. */
export function meanDepths(depths: Float64Array, calls: Float64Array): Float64Array | undefined {
  return calls.some(Boolean) ? depths.map((total, sample) => total / calls[sample]) : undefined;
}

/** The shallowest first. */
export function shallowSamples(depth: Float64Array): number[] {
  return [...depth.keys()].filter((sample) => depth[sample] < LEAST_DEPTH).sort((a, b) => depth[a] - depth[b]);
}
