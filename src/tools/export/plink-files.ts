/** What the targets that read PLINK's files share. */
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import type { ExportSet } from './target.ts';

/** A row that starts with # is a comment, and 0 stands for nobody. */
export const PLINK_NAMES = { badStart: /^#|^0$/ };

export function chromosomeNumber(chrom: string): number | undefined {
  const key = chromosomeKey(chrom);
  return /^\d+$/.test(key) ? Number(key) : undefined;
}

/** A pedigree's IDs came from a PLINK file, and parents refer to them, so they stay as they are. */
export function pedigreeColumns({ samples, labelled }: ExportSet): string[][] {
  return samples.map(({ name, population, pedigree, sex }) => {
    if (!pedigree) return [labelled ? population.name : name, name, '0', '0', sex, '-9'];
    return [pedigree.family, pedigree.individual, pedigree.father, pedigree.mother, sex, pedigree.phenotype];
  });
}
