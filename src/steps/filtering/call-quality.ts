import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { blockReader, plannedChunks } from '../../jobs/data/blocks.ts';
import { canHaveReads, type Dataset } from '../../jobs/data/dataset.ts';
import { addDiversity, diversityOf, fisOf, noDiversity } from '../snp-statistics/kernel.ts';

/** Enough calls for two decimals of FIS, and few enough chunks to cost next to nothing. */
const [ENOUGH_CALLS, MOST_CHUNKS] = [200_000, 12];

/** FIS within the populations, at the first SNPs. */
export type FisAroundQuality = Record<'before' | 'after' | 'snps', number>;

/** A limit on GQ drops heterozygotes and homozygotes unequally. Undefined without such a limit. */
export async function fisAroundQuality(dataset: Dataset): Promise<FisAroundQuality | undefined> {
  const { plan, populations, samples } = dataset;
  const settingsOf = (part: { settings: unknown }) => part.settings as { minGq?: number };
  if (!canHaveReads(dataset) || !plan.parts.some((part) => settingsOf(part).minGq)) return undefined;
  const unlimited = plan.parts.map((part) => ({ ...part, settings: { ...settingsOf(part), minGq: undefined } }));
  const readers = await Promise.all(
    [unlimited, plan.parts].map((parts) => blockReader({ ...plan, parts, withDetails: false })),
  );
  const [count, sums] = [alleleCounter(membersOf(populations)), readers.map(noDiversity)];
  let snps = 0;
  for await (const chunk of plannedChunks(plan)) {
    const blocks = readers.map((read) => read(chunk).block).filter((block) => block.snps.length > 0);
    for (const [at, block] of blocks.entries())
      for (const counts of count(block)) addDiversity(sums[at], diversityOf(counts));
    snps += blocks[0]?.snps.length ?? 0;
    if (snps * samples.length >= ENOUGH_CALLS || chunk.index + 1 >= MOST_CHUNKS) break;
  }
  const [before, after] = sums.map(fisOf);
  return before === null || after === null ? undefined : { before, after, snps };
}
