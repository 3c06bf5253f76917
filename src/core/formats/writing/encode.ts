import type { Block } from '../../genotypes/block.ts';
import { countCodes } from '../../genotypes/counts.kernel.ts';
import type { Holds } from '../format.ts';
import { outputNamed } from '../registry.ts';
import { onPlusStrand } from './alleles.ts';
import { type Changes, noteChange } from './changes.ts';
import type { Encoded, FormatWriter, OutputFormat, WritePlan } from './writer.ts';

export async function formatWriter(name: OutputFormat): Promise<FormatWriter & { holds: Holds }> {
  const { writer, format } = outputNamed(name);
  return { ...(await writer()), holds: format.holds };
}

/** Most maps give 0 for every genetic position. */
function hasOtherThanZeros(lines: Uint8Array): boolean {
  for (let at = 0; at < lines.length; at++) if (lines[at] !== 48 && lines[at] !== 10) return true;
  return false;
}

function noteLosses({ snps, phase }: Block, holds: Holds, changes: Changes): void {
  if (phase && !holds.phase) {
    const [oneFirst, twoFirst, haploid] = countCodes(phase);
    if (!holds.haploid) noteChange(changes, 'doubled', haploid);
    noteChange(changes, 'phase', oneFirst + twoFirst);
  }
  if (snps.records && !holds.records) noteChange(changes, 'records', snps.length - snps.records.countEmpty());
  if (snps.centimorgans && !holds.centimorgans && hasOtherThanZeros(snps.centimorgans.bytes)) {
    noteChange(changes, 'centimorgans', snps.centimorgans.all().filter((text) => Number(text) !== 0).length);
  }
}

/** Returns a function that encodes a block, which may be empty, in any thread. */
export async function blockEncoder(plan: WritePlan): Promise<(block: Block) => Encoded> {
  const writer = await formatWriter(plan.format);
  const encode = writer.encoder(plan);
  return (block) => {
    const changes: Changes = {};
    if (block.snps.length === 0) return { snpCount: 0, parts: [], changes };
    noteLosses(block, writer.holds, changes);
    const parts = encode(writer.holds.strand ? block : onPlusStrand(block, changes), changes);
    return { snpCount: block.snps.length, parts, changes };
  };
}
