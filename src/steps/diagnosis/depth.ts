/** A heterozygote is called as a homozygote when all of its few reads show one allele. */
import { addCounts } from '../../core/histogram/bins.ts';
import { blockReader, plannedChunks } from '../../jobs/data/blocks.ts';
import { type Dataset, declaresDepth, hasDepth, withReads, withSamples } from '../../jobs/data/dataset.ts';

/** With a mean of so many reads, one heterozygote in seventeen is missed. */
export const LEAST_DEPTH = 7;
const [ENOUGH_SNPS, MOST_CHUNKS] = [500, 4];

/** The share of heterozygotes whose reads all show one allele, where the reads of a call are a Poisson draw above 0. */
export function missedHeterozygotes(depth: number): number {
  return (2 * (Math.exp(-depth / 2) - Math.exp(-depth))) / (1 - Math.exp(-depth));
}

/** The mean reads a call of these samples of the input, at its first SNPs. Undefined where it has none. */
export async function depthAtStart(input: Dataset, wanted = input.samples): Promise<Float64Array | undefined> {
  if (!input.origins.every(declaresDepth)) return undefined;
  const dataset = hasDepth(input) ? input : await input.uncached?.();
  if (!dataset || !hasDepth(dataset)) return undefined;
  const places = new Map(dataset.samples.map(({ name }, at) => [name, at]));
  const { plan, samples } = withReads(
    withSamples(
      dataset,
      wanted.map(({ name }) => places.get(name) as number),
    ),
  );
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
