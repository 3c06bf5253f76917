import { Spool } from '../../../core/formats/writing/spool.ts';
import { ByteWriter } from '../../../core/text/byte-writer.ts';
import { commandInFolder, stemOf } from '../layout.ts';
import { comparingPopulations, numberedSnps, SNP_KEY } from '../population-counts.ts';
import type { Listing, Target } from '../target.ts';

export default {
  ...comparingPopulations('BayeScan'),
  files: { '.bayescan.txt': 'the allele counts of each population', '.bayescan.snps.tsv': SNP_KEY },
  names: {},
  order: 'input',
  open(set) {
    const numbered = numberedSnps(set, '.bayescan.snps.tsv');
    // The file has all SNPs of one population before the next, and their number before all.
    const spool = new Spool(set.workspace.scratchPath('bayescan'));
    let snpCount = 0;
    return {
      add(block) {
        const { counts, rows, first } = numbered(block);
        const parts = counts.map(({ alleles, copies2 }) => {
          const text = new ByteWriter();
          for (const [at, row] of rows.entries()) {
            text
              .integer(first + at)
              .text(' ')
              .integer(alleles[row])
              .text(' 2 ');
            text
              .integer(alleles[row] - copies2[row])
              .text(' ')
              .integer(copies2[row])
              .newline();
          }
          return text.take();
        });
        if (rows.length > 0) spool.append(parts);
        snpCount += rows.length;
        return rows.length;
      },
      async finish() {
        if (snpCount === 0) return undefined;
        const file = set.create('.bayescan.txt');
        file.write(`[loci]=${snpCount}\n\n[populations]=${set.populations.length}\n`);
        for (const at of set.populations.keys()) {
          file.write(`\n[pop]=${at + 1}\n`);
          for (const [bytes] of spool.read(at)) file.write(bytes);
          await set.workspace.progress('Writing', (at + 1) / set.populations.length);
        }
        spool.remove();
        // The program's own prior odds of 10 give many false outliers among thousands of SNPs.
        return commandInFolder(set, 'bayescan', `./${stemOf(set)}.bayescan.txt`, '-od', '.', '-pr_odds', '100');
      },
    };
  },
} satisfies Target;

export const listing: Listing = { label: 'BayeScan', about: 'SNPs under selection, by FST', comparesPopulations: true };
