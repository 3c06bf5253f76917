import { ByteWriter } from '../../../core/text/byte-writer.ts';
import { command, pathOf } from '../layout.ts';
import { comparingPopulations, numberedSnps, SNP_KEY } from '../population-counts.ts';
import type { Listing, Target } from '../target.ts';

export default {
  ...comparingPopulations('BayPass'),
  files: { '.baypass.geno': 'the allele counts of each population', '.baypass.snps.tsv': SNP_KEY },
  names: {},
  order: 'genome',
  open(set) {
    const [numbered, file] = [numberedSnps(set, '.baypass.snps.tsv'), set.createWhenWritten('.baypass.geno')];
    let snpCount = 0;
    return {
      add(block) {
        const { counts, rows } = numbered(block);
        const text = new ByteWriter();
        for (const row of rows) {
          for (const [population, { alleles, copies2 }] of counts.entries()) {
            if (population > 0) text.text(' ');
            text
              .integer(alleles[row] - copies2[row])
              .text(' ')
              .integer(copies2[row]);
          }
          text.newline();
        }
        if (rows.length > 0) file.write(text.take());
        snpCount += rows.length;
        return rows.length;
      },
      async finish() {
        if (snpCount === 0) return undefined;
        return command('g_baypass', '-gfile', pathOf(set, '.baypass.geno'), '-outprefix', pathOf(set, ''));
      },
    };
  },
} satisfies Target;

export const listing: Listing = {
  label: 'BayPass',
  about: 'selection, and association with environment',
  comparesPopulations: true,
};
