import { TABLE_CODINGS } from '../core/formats/calls/codings.ts';
import { FORMATS } from '../core/formats/registry.ts';
import { parseRegion } from '../core/genome/selection.ts';
import type { Parameters, ValuesOf } from './parameters.ts';

/** What to read and how. Every tool that takes genotypes has these. */
export const inputParameters = {
  pops: {
    kind: 'file',
    words: ['fid'],
    label: 'Population file',
    help: 'A file that gives each sample its population, or fid for PLINK family IDs.',
  },
  popColumn: {
    kind: 'text',
    label: 'Population column',
    placeholder: 'NAME',
    help: 'The column of the population file to use, by name or number, where it has several.',
    advanced: true,
  },
  keep: { kind: 'file', label: 'Keep samples in', help: 'Use only the samples in this file.', advanced: true },
  remove: { kind: 'file', label: 'Remove samples in', help: 'Leave out the samples in this file.', advanced: true },
  pop: {
    kind: 'texts',
    populations: 'any',
    label: 'Only populations',
    placeholder: 'A,B',
    help: 'Use only these populations.',
    advanced: true,
  },
  extract: { kind: 'file', label: 'Keep SNPs in', help: 'Use only the SNP IDs in this file.', advanced: true },
  exclude: { kind: 'file', label: 'Remove SNPs in', help: 'Leave out the SNP IDs in this file.', advanced: true },
  chr: { kind: 'texts', label: 'Only chromosomes', help: 'Use only these chromosomes, such as 1,5-7.', advanced: true },
  notChr: { kind: 'texts', label: 'Not chromosomes', help: 'Leave out these chromosomes.', advanced: true },
  region: {
    kind: 'text',
    label: 'Only region',
    placeholder: 'REGION',
    help: 'Use only this region, such as 22:15.6M-16M.',
    check: parseRegion,
    advanced: true,
  },
  autosomes: {
    kind: 'flag',
    label: 'Only autosomes',
    help: 'Leave out X, Y, XY, PAR1, PAR2, MT, Z and W.',
    advanced: true,
  },
  passOnly: {
    kind: 'flag',
    label: 'Only rows that PASS',
    help: 'Leave out VCF rows whose FILTER is neither PASS nor a dot.',
    advanced: true,
  },
  inFormat: {
    kind: 'choice',
    choices: FORMATS.map(({ name }) => name),
    label: 'Input format',
    absent: 'detected',
    help: 'Read the input as this format.',
    advanced: true,
  },
  inCoding: {
    kind: 'choice',
    choices: TABLE_CODINGS,
    label: 'Input coding',
    absent: 'detected',
    help: 'The coding of a table. 012 counts copies of allele 2; the heterozygote is 3 in 123 and 0 in -101. For numbered alleles, acgt makes 1 to 4 bases.',
    advanced: true,
  },
  inLayout: {
    kind: 'choice',
    choices: ['snps', 'samples'],
    label: 'Input rows',
    absent: 'detected',
    help: 'What the rows of a plain table of calls are.',
    advanced: true,
  },
  inMissing: {
    kind: 'number',
    integer: true,
    label: 'Missing allele number',
    absent: 'detected',
    help: 'The number that marks a missing allele where alleles are numbered, as in STRUCTURE.',
    advanced: true,
  },
  extraColumns: {
    kind: 'number',
    integer: true,
    min: 0,
    label: 'Extra columns',
    absent: 'detected',
    help: 'How many columns stand between the first and the calls; in a PEAS table, between Strand and the calls.',
    advanced: true,
  },
  minDepth: {
    kind: 'number',
    integer: true,
    min: 1,
    max: 100_000_000,
    unit: 'reads',
    label: 'Read depth, at least',
    absent: 'off',
    help: 'Make VCF calls with a lower DP missing, before any other filter.',
    advanced: true,
  },
  minGq: {
    kind: 'number',
    integer: true,
    min: 1,
    max: 100_000_000,
    label: 'Genotype quality, at least',
    absent: 'off',
    help: 'Make VCF calls with a lower GQ missing, before any other filter. At 20, a call is wrong once in a hundred.',
    advanced: true,
  },
  ploidy: {
    kind: 'number',
    integer: true,
    min: 1,
    max: 2,
    label: 'Ploidy, at most',
    absent: 'as written',
    help: '1 says that every sample is haploid, though written as homozygous; heterozygous calls then become missing and are counted.',
    advanced: true,
  },
  map: {
    kind: 'file',
    repeatable: true,
    label: 'SNP map',
    help: 'Positions for files without any, such as PHASE output, Genepop or a lone .ped: the input file, a .map, a .bim, or rows of ID, chromosome, position. Give one for all inputs, or one for each, in their order.',
    advanced: true,
  },
} as const satisfies Parameters;

export type InputValues = Partial<ValuesOf<typeof inputParameters>> & {
  /** No flag: set by the tools whose formulas need sites of two alleles. */
  biallelic?: boolean;
};
