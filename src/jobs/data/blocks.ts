import { runError } from '../../core/errors.ts';
import type { Decoded } from '../../core/formats/reader.ts';
import { chunkReaderNamed } from '../../core/formats/registry.ts';
import { count, type Tally } from '../../core/formats/tally.ts';
import { chromosomeKey, isNonAutosome, STACKS_CHROMOSOME } from '../../core/genome/chromosomes.ts';
import { RULES, snpChooser } from '../../core/genome/selection.ts';
import { type Block, dropSnps, hasAnyCall, samplePicker } from '../../core/genotypes/block.ts';
import { asHaploid, countHaploidCalls } from '../../core/genotypes/ploidy.kernel.ts';
import { sumReads } from '../../core/genotypes/reads.ts';
import { release } from '../../core/release.ts';
import { MANY_ALLELES, type PlannedChunk, type ReadPlan, type SnpMask } from './dataset.ts';

export async function* plannedChunks({ parts }: ReadPlan): AsyncGenerator<PlannedChunk> {
  let index = 0;
  for (const [part, { reader, settings, chunks }] of parts.entries()) {
    for await (const chunk of chunks ?? (await chunkReaderNamed(reader)).chunks(settings)) {
      yield { index: index++, part, chunk, progress: (part + chunk.progress) / parts.length };
    }
  }
}

/** Counts each SNP that is left out, and each chosen one outside the autosomes. */
function chosenSnps(block: Block, verdicts: Uint8Array | undefined, tally: Tally): Block {
  const byVerdict = new Int32Array(RULES.length);
  for (const { chrom, first, end } of block.snps.chromosomes) {
    const chosenBefore = byVerdict[0];
    if (verdicts) for (let row = first; row < end; row++) byVerdict[verdicts[row]]++;
    else byVerdict[0] += end - first;
    if (isNonAutosome(chrom)) count(tally, 'nonAutosomal', byVerdict[0] - chosenBefore);
  }
  for (const [verdict, rule] of RULES.entries()) if (rule) count(tally, rule, byVerdict[verdict]);
  return verdicts ? dropSnps(block, verdicts) : block;
}

/** Returns a function that cuts a chunk's block down to the SNPs of a set. */
function masker(
  { members, bit, firstSnps, selection }: SnpMask,
  biallelic = false,
): (block: Block, chunk: number, tally: Tally) => Block {
  const verdictsOn = Object.values(selection).some(Boolean) ? snpChooser(selection) : undefined;
  return (read, chunk, tally) => {
    const block = verdictsOn ? dropSnps(read, verdictsOn(read.snps, {})) : read;
    const own = members.subarray(firstSnps[chunk] ?? members.length, firstSnps[chunk + 1]);
    if (own.length !== block.snps.length)
      throw runError('The input no longer gives the SNPs from which its sets were made. Make them anew.');
    const dropped = new Uint8Array(own.length);
    for (let row = 0; row < own.length; row++) dropped[row] = +((own[row] & bit) === 0);
    if (!biallelic || !tally.multiallelic) return dropSnps(block, dropped);
    for (let row = 0; row < own.length; row++) {
      if (dropped[row] || !(own[row] & MANY_ALLELES)) continue;
      dropped[row] = 1;
      count(tally, 'manyAlleles');
    }
    for (const name of ['multiallelic', 'otherAllele'] as const) delete tally[name];
    return dropSnps(block, dropped);
  };
}

/** Only writers keep the positions that Stacks makes up. */
function withTruePositions(block: Block, { withDetails }: ReadPlan, tally: Tally): Block {
  const { snps } = block;
  if (withDetails || !snps.chromosomes.some(({ chrom }) => chrom === STACKS_CHROMOSOME)) return block;
  const positions = snps.positions.slice();
  for (const { chrom, first, end } of snps.chromosomes) if (chrom === STACKS_CHROMOSOME) positions.fill(0, first, end);
  count(tally, 'madeUpPositions', positions.filter((pos, row) => pos !== snps.positions[row]).length);
  return { ...block, snps: snps.with({ positions, ids: snps.names() }) };
}

function withPloidy(read: Block, { haploid }: ReadPlan, tally: Tally): Block {
  const { block, heterozygotes } = haploid
    ? asHaploid(read, haploid === true ? undefined : haploid)
    : { block: read, heterozygotes: 0 };
  count(tally, 'notHaploid', heterozygotes);
  count(tally, 'haploid', countHaploidCalls(block));
  if (!hasAnyCall(block)) count(tally, 'inEmptyBlocks', block.snps.length);
  return block;
}

/** Returns a function that reads a chunk as a block of the chosen samples and SNPs, in any thread. */
export async function blockReader(plan: ReadPlan): Promise<(planned: PlannedChunk) => Decoded> {
  const decoders = await Promise.all(
    plan.parts.map(async ({ reader, settings, choice = {} }) =>
      (await chunkReaderNamed(reader)).decoder(settings, plan.withDetails, choice),
    ),
  );
  const pickers = plan.parts.map(({ columns }) => columns && samplePicker(columns));
  const { spellings, selection } = plan;
  const verdictsOn = Object.values(selection).some(Boolean) ? snpChooser(selection) : undefined;
  const spelled = (chrom: string): string => spellings?.get(chromosomeKey(chrom)) ?? chrom;
  const masked = plan.mask && masker(plan.mask, selection.biallelic);

  return ({ part, chunk, index }) => {
    const { block, tally, lines } = decoders[part](chunk);
    const read = spellings ? { ...block, snps: block.snps.withChromosomeNames(spelled) } : block;
    const inSet = masked?.(read, index, tally) ?? read;
    const chosen = withTruePositions(chosenSnps(inSet, verdictsOn?.(inSet.snps, tally), tally), plan, tally);
    const picked = withPloidy(pickers[part]?.(chosen) ?? chosen, plan, tally);
    if (!chosen.callReads) return { block: picked, tally, lines };
    const columns = Int32Array.from(plan.parts[part].columns ?? Array(block.sampleCount).keys());
    const reads = sumReads(chosen.callReads, block.sampleCount, columns);
    for (const { callReads } of [block, chosen]) release(callReads as Uint8Array);
    return { block: { ...picked, callReads: undefined, reads }, tally, lines };
  };
}
