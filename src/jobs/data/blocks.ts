import type { Decoded } from '../../core/formats/reader.ts';
import { chunkReaderNamed } from '../../core/formats/registry.ts';
import { count, type Tally } from '../../core/formats/tally.ts';
import { chromosomeKey, isNonAutosome } from '../../core/genome/chromosomes.ts';
import { RULES, snpChooser } from '../../core/genome/selection.ts';
import { type Block, filterSnps, samplePicker } from '../../core/genotypes/block.ts';
import { asHaploid, countHaploidCalls } from '../../core/genotypes/ploidy.kernel.ts';
import type { PlannedChunk, ReadPlan } from './dataset.ts';

export async function* plannedChunks({ parts }: ReadPlan): AsyncGenerator<PlannedChunk> {
  let index = 0;
  for (const [part, { reader, settings }] of parts.entries()) {
    for await (const chunk of (await chunkReaderNamed(reader)).chunks(settings)) {
      yield { index: index++, part, chunk, progress: (part + chunk.progress) / parts.length };
    }
  }
}

/** Counts each SNP that is left out, and each chosen one outside the autosomes. */
function chosenSnps(block: Block, verdicts: Uint8Array | undefined, tally: Tally): Block {
  let keepsAll = true;
  for (const { chrom, first, end } of block.snps.chromosomes) {
    const ifChosen = isNonAutosome(chrom) ? 'nonAutosomal' : undefined;
    for (let row = first, next = first; row < end; row = next) {
      const verdict = verdicts?.[row] ?? 0;
      if (verdicts) while (next < end && verdicts[next] === verdict) next++;
      else next = end;
      const counter = RULES[verdict] ?? ifChosen;
      if (counter) count(tally, counter, next - row);
      keepsAll &&= verdict === 0;
    }
  }
  return keepsAll ? block : filterSnps(block, (row) => verdicts?.[row] === 0);
}

function withPloidy(read: Block, { haploid }: ReadPlan, tally: Tally): Block {
  const { block, heterozygotes } = haploid ? asHaploid(read) : { block: read, heterozygotes: 0 };
  count(tally, 'notHaploid', heterozygotes);
  count(tally, 'haploid', countHaploidCalls(block));
  return block;
}

/** Returns a function that reads a chunk as a block of the chosen samples and SNPs, in any thread. */
export async function blockReader(plan: ReadPlan): Promise<(planned: PlannedChunk) => Decoded> {
  const decoders = await Promise.all(
    plan.parts.map(async ({ reader, settings }) =>
      (await chunkReaderNamed(reader)).decoder(settings, plan.withDetails),
    ),
  );
  const pickers = plan.parts.map(({ columns }) => columns && samplePicker(columns));
  const { spellings, selection } = plan;
  const verdictsOn = Object.values(selection).some(Boolean) ? snpChooser(selection) : undefined;
  const spelled = (chrom: string): string => spellings?.get(chromosomeKey(chrom)) ?? chrom;

  return ({ part, chunk }) => {
    const { block, tally, lines } = decoders[part](chunk);
    const snps = spellings ? block.snps.withChromosomeNames(spelled) : block.snps;
    const chosen = chosenSnps({ ...block, snps }, verdictsOn?.(snps), tally);
    return { block: withPloidy(pickers[part]?.(chosen) ?? chosen, plan, tally), tally, lines };
  };
}
