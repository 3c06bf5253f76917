/** Pieces of layout that several targets share. */
import { basename, dirname } from 'node:path';
import type { Cells } from '../../core/formats/writing/call-text.kernel.ts';
import { SampleRows, sampleRowParts } from '../../core/formats/writing/sample-rows.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { type Block, pickSnps } from '../../core/genotypes/block.ts';
import { forShell } from '../../core/text/escape.ts';
import type { ExportSet } from './target.ts';

/** A set's calls, to be written sample by sample. */
export class SetRows extends SampleRows {
  constructor({ samples, workspace }: ExportSet) {
    super(samples.length, workspace);
  }

  add(block: Block): undefined {
    this.append(sampleRowParts(block, true));
  }
}

/** The cells of the first and of the second haplotype. Without phase, a heterozygote's allele 1 is on the first. */
export function haplotypeCells(one: string, two: string, missing: string): [Cells, Cells] {
  return [
    { a: one, h: one, b: two, missing, twoFirst: two },
    { a: one, h: two, b: two, missing, twoFirst: one },
  ];
}

/** As `haplotypeCells`, for programs that take a haploid call beside diploid ones as one allele and one missing. */
export function halfMissingCells(one: string, two: string, missing: string): [Cells, Cells] {
  const [first, second] = haplotypeCells(one, two, missing);
  return [first, { ...second, haploidA: missing, haploidB: missing }];
}

/** Our own readers take the numbers for bases where a file says this. */
export const NUMBERS_ARE_BASES = 'Alleles 1 to 4 are A, C, G and T.';

/** A, C, G and T are 1 to 4. Any other allele 1 is 5 and any other allele 2 is 6, so that none passes for a base. */
export function alleleNumbers(one: string, two: string): [number, number] {
  const number = (allele: string): number => ['A', 'C', 'G', 'T'].indexOf(allele) + 1;
  return [number(one) || 5, number(two) || 6];
}

/** The block cut wherever the chromosome changes. */
export function* chromosomeRuns(block: Block): Generator<Block> {
  for (const { first, end } of block.snps.chromosomes) {
    yield pickSnps(
      block,
      Array.from({ length: end - first }, (_, at) => first + at),
    );
  }
}

export function lines(rows: readonly string[]): string {
  return rows.map((row) => `${row}\n`).join('');
}

/** The start of the set's file names, without their folder. */
export function stemOf({ prefix }: Pick<ExportSet, 'prefix'>): string {
  return basename(`${prefix}.`).slice(0, -1);
}

/** The stem as plain ASCII that no target takes for a comment or a quote. */
export function titleOf(set: ExportSet): string {
  return stemOf(set).replace(/[^\w.+-]/g, '_') || 'peas';
}

/** A file of the set, as a word that no program takes for a flag. */
export function pathOf({ prefix }: Pick<ExportSet, 'prefix'>, ending: string): string {
  return (prefix.startsWith('-') ? './' : '') + prefix + ending;
}

export function command(...words: (string | number)[]): string {
  return words.map((word) => forShell(String(word))).join(' ');
}

/** Parameter files name their neighbours without a folder, so that the set can be moved. */
export function commandInFolder(set: ExportSet, ...words: string[]): string {
  const folder = dirname(pathOf(set, '.'));
  return folder === '.' ? command(...words) : `(${command('cd', folder)} && ${command(...words)})`;
}

/** Where a program must be told how many clusters to look for. */
export function clusterCount({ populations }: ExportSet): number {
  return Math.max(2, populations.length);
}

export function keyPopulationNumbers(set: ExportSet): void {
  const { populations } = set;
  if (!set.labelled) return;
  set.rename(
    'pop',
    populations.map(({ fullName }) => fullName),
    populations.map(({ number }) => String(number)),
  );
}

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
