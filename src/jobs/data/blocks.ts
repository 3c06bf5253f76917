import type { Decoded } from '../../core/formats/reader.ts';
import { chunkReaderNamed } from '../../core/formats/registry.ts';
import { count } from '../../core/formats/tally.ts';
import { snpChooser } from '../../core/genome/selection.ts';
import { filterSnps, samplePicker } from '../../core/genotypes/block.ts';
import { chromosomeKey, isNonAutosome } from '../../core/genotypes/snp.ts';
import type { PlannedChunk, ReadPlan } from './dataset.ts';

export async function* plannedChunks({ parts }: ReadPlan): AsyncGenerator<PlannedChunk> {
  let index = 0;
  for (const [part, { reader, settings }] of parts.entries()) {
    for await (const chunk of (await chunkReaderNamed(reader)).chunks(settings)) {
      yield { index: index++, part, chunk, progress: (part + chunk.progress) / parts.length };
    }
  }
}

/** Returns a function that reads a chunk as a block of the chosen samples and SNPs, in any thread. */
export async function blockReader(plan: ReadPlan): Promise<(planned: PlannedChunk) => Decoded> {
  const decoders = await Promise.all(
    plan.parts.map(async ({ reader, settings }) =>
      (await chunkReaderNamed(reader)).decoder(settings, plan.withDetails),
    ),
  );
  const pickers = plan.parts.map(({ columns }) => columns && samplePicker(columns));
  const leftOutBy = snpChooser(plan.selection);
  let current = { chrom: '', spelled: '', isAutosome: true };

  return ({ part, chunk }) => {
    const { block, tally, lines } = decoders[part](chunk);
    const chosen = filterSnps(block, (snp) => {
      const { chrom } = snp;
      if (chrom !== current.chrom) {
        current = {
          chrom,
          spelled: plan.spellings?.get(chromosomeKey(chrom)) ?? chrom,
          isAutosome: !isNonAutosome(chrom),
        };
      }
      snp.chrom = current.spelled;
      const rule = leftOutBy(snp);
      if (rule || !current.isAutosome) count(tally, rule ?? 'nonAutosomal');
      return !rule;
    });
    return { block: pickers[part]?.(chosen) ?? chosen, tally, lines };
  };
}
