/** The sample and SNP columns that PLINK's binary and text formats share. */

import { populationOf } from '../../genotypes/populations.ts';
import { plinkSexes } from '../../genotypes/sample-table.ts';
import type { SnpColumns } from '../../genotypes/snp-columns.ts';
import { chromosomeColumn } from '../../text/snp-labels.ts';
import type { Column } from '../../text/table.kernel.ts';
import { Texts } from '../../text/texts.ts';
import { type Changes, noteChange } from '../writing/changes.ts';
import { idsWithoutSpaces, sampleNames, snpText, WHITE_SPACE } from '../writing/names.ts';
import type { Subject } from '../writing/writer.ts';

/** Where an underscore goes: for white space, before the # of a comment, and before the 0 that means nobody. */
const NO_PLINK_ID = /\s|^(?=#|0$)/g;

/** Six columns for each sample. One without a pedigree has its population, or else its name, as family. */
export function pedigreeRows({ samples, populations }: Subject, changes: Changes): string[][] {
  const names = sampleNames(
    samples.map(({ name }) => name),
    NO_PLINK_ID,
    changes,
  );
  const sexes = plinkSexes(samples);
  const written = new Set<string>();
  return samples.map(({ pedigree }, sample) => {
    const [name, sex] = [names[sample], sexes[sample]];
    if (pedigree) {
      const { family, individual, father, mother, phenotype } = pedigree;
      const isRepeat = written.has(`${family} ${individual}`);
      written.add(`${family} ${individual}`);
      return [family, isRepeat ? name : individual, father, mother, sex, phenotype];
    }
    const population = populations?.labelled ? populationOf(populations, sample) : undefined;
    return [population?.replace(NO_PLINK_ID, '_') ?? name, name, '0', '0', sex, '-9'];
  });
}

/** PLINK holds a position in 31 bits. */
export const LAST_PLINK_POSITION = 2 ** 31 - 2;

export function noteFarPositions({ positions }: SnpColumns, changes: Changes): void {
  let far = 0;
  for (let row = 0; row < positions.length; row++) far += +(positions[row] > LAST_PLINK_POSITION);
  noteChange(changes, 'farPositions', far);
}

/** The four columns of a .map, with which a .bim starts: chromosome, name, genetic position and position. */
export function mapColumns(snps: SnpColumns, changes: Changes): Column[] {
  noteFarPositions(snps, changes);
  const centimorgans = snps.centimorgans?.withEmptyAs('0') ?? Texts.repeated('0', snps.length);
  return [
    chromosomeColumn(snps, (chrom, rows) => snpText(chrom || '0', WHITE_SPACE, changes, rows)),
    { lines: idsWithoutSpaces(snps, changes).bytes },
    { lines: centimorgans.bytes },
    snps.positions,
  ];
}
