import type { Block } from '../../genotypes/block.ts';
import { countCodes } from '../../genotypes/counts.kernel.ts';
import { onPlusStrand } from './alleles.ts';
import { type Changes, noteChange } from './changes.ts';
import type { Encoded, FormatWriter, OutputFormat, WritePlan } from './writer.ts';

const WRITERS: Record<OutputFormat, () => Promise<FormatWriter>> = {
  peas: async () => (await import('../peas/write.ts')).peasWriter,
  hapmap: async () => (await import('../hapmap/write.ts')).hapmapWriter,
  vcf: async () => (await import('../vcf/write.ts')).vcfWriter(),
  'vcf.gz': async () => (await import('../vcf/write.ts')).vcfWriter((await import('./bgzf.ts')).bgzfPacking),
  bed: async () => (await import('../bed/write.ts')).bedWriter,
  ped: async () => (await import('../ped/write.ts')).pedWriter,
};

export function formatWriter(format: OutputFormat): Promise<FormatWriter> {
  return WRITERS[format]();
}

function noteLosses({ snps, phase }: Block, { holds }: FormatWriter, changes: Changes): void {
  if (phase && !holds.phase) {
    const [oneFirst, twoFirst] = countCodes(phase);
    noteChange(changes, 'phase', oneFirst + twoFirst);
  }
  for (const { record, centimorgans } of snps) {
    if (record && !holds.records) noteChange(changes, 'records');
    if (!holds.centimorgans && centimorgans && Number(centimorgans) !== 0) noteChange(changes, 'centimorgans');
  }
}

/** Returns a function that encodes a block, which may be empty, in any thread. */
export async function blockEncoder(plan: WritePlan): Promise<(block: Block) => Encoded> {
  const writer = await formatWriter(plan.format);
  const encode = writer.encoder(plan);
  return (block) => {
    const changes: Changes = {};
    if (block.snps.length === 0) return { snpCount: 0, parts: [], changes };
    noteLosses(block, writer, changes);
    const parts = encode(writer.holds.strand ? block : onPlusStrand(block, changes), changes);
    return { snpCount: block.snps.length, parts, changes };
  };
}
