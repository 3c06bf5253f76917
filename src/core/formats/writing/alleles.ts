import { dataError } from '../../errors.ts';
import type { Block } from '../../genotypes/block.ts';
import { countCodes } from '../../genotypes/counts.kernel.ts';
import { alleleCode, complement, type Snp, snpName } from '../../genotypes/snp.ts';
import { SnpColumns } from '../../genotypes/snp-columns.ts';
import { quoted } from '../../text/phrases.ts';
import type { CallRow } from './call-text.kernel.ts';
import { type Changes, noteChange } from './changes.ts';

export function callRow({ calls, phase, rowBytes }: Block, row: number): CallRow {
  const [start, end] = [row * rowBytes, (row + 1) * rowBytes];
  return { calls: calls.subarray(start, end), phase: phase?.subarray(start, end) };
}

export function onPlusStrand(block: Block, changes: Changes): Block {
  if (!block.snps.strands.includes(alleleCode('-'))) return block;
  const snps = Array.from(block.snps, (snp): Snp => {
    if (snp.strand !== '-') return snp;
    // Codes such as A/B name no bases, and have no complement.
    if (!/^[ACGT]{1,2}$/.test(snp.allele1 + snp.allele2)) return { ...snp, strand: '' };
    noteChange(changes, 'complemented');
    return { ...snp, allele1: complement(snp.allele1), allele2: complement(snp.allele2), strand: '+' };
  });
  return { ...block, snps: SnpColumns.of(snps) };
}

export function isKnown(allele: string): boolean {
  return allele !== '';
}

/** Whether some call of this row has an allele that does not pass. */
export function callsOtherAllele(block: Block, row: number, passes: (allele: string) => boolean): boolean {
  const [allele1, allele2] = [block.snps.allele1(row), block.snps.allele2(row)];
  if (passes(allele1) && passes(allele2)) return false;
  const [h, b, missing] = countCodes(callRow(block, row).calls);
  const a = block.sampleCount - h - b - missing;
  return (!passes(allele1) && a + h > 0) || (!passes(allele2) && b + h > 0);
}

/** Stops at the first SNP with a call that `target` could only write by inventing a letter. */
export function checkAlleles(block: Block, passes: (allele: string) => boolean, target: string): void {
  const found = block.snps.alleles1.findIndex((_, row) => callsOtherAllele(block, row, passes));
  if (found < 0) return;
  const snp = block.snps.at(found);
  const { allele1, allele2 } = snp;
  const has = allele1 && allele2 ? `the alleles ${allele1}/${allele2}, which are not bases` : 'an unknown allele';
  const advice =
    'Give its alleles in the input, leave it out with --exclude, or choose a format that needs no letters.';
  throw dataError(`SNP ${quoted(snpName(snp))} has ${has}, and ${target} needs allele letters. ${advice}`);
}
