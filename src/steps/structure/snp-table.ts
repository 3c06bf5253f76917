import { type Cell, tableBytes } from '../../core/text/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { OutputName } from '../../jobs/outputs.ts';
import type { StoredCalls } from './store-calls.ts';

/** A row for each SNP that was used. `values` has, SNP by SNP, an entry for each of `names`. */
export async function writeSnpTable(
  context: ToolContext,
  output: OutputName,
  { snps, frequencies }: StoredCalls,
  { names, values }: { names: string[]; values: Float32Array } = { names: [], values: new Float32Array() },
): Promise<void> {
  const file = context.outputs.create(output);
  file.write(tableBytes([['snp', 'chrom', 'pos', 'a1', 'a2', 'a2_freq', ...names]]));
  let snp = 0;
  for (const block of snps) {
    const rows = block
      .names()
      .all()
      .map((name, row): Cell[] => {
        const place = [name, block.chrom(row), block.positions[row]];
        const own = values.subarray(snp * names.length, (snp + 1) * names.length);
        return [...place, block.allele1(row) || null, block.allele2(row) || null, frequencies[snp++], ...own];
      });
    file.write(tableBytes(rows));
    await context.progress('Listing the SNPs', snp / frequencies.length);
  }
}
