import { usageError } from '../core/errors.ts';
import { TABLE_CODINGS } from '../core/formats/calls/codings.ts';
import { STRANDS } from '../core/formats/reader.ts';
import { FORMATS } from '../core/formats/registry.ts';
import { parseRegion } from '../core/genome/selection.ts';
import { quoted } from '../core/text/phrases.ts';
import { itemsIn, type Parameters, type ValuesOf } from './parameters.ts';

/** Reads year=2019,2020,sex=F, into which a repeated --where is joined: the values that each column may have. */
export function parseConditions(text: string): Map<string, string[]> {
  const conditions = new Map<string, string[]>();
  let column = '';
  for (const item of itemsIn(text)) {
    const [, named = column, value] = /^(?:(.*?)\s*=\s*)?(.*)$/s.exec(item) as string[];
    if (!named || !value) throw usageError(`${quoted(text)} is not a condition such as year=2019,2020.`);
    // A title is matched by its letters alone, so sex!=F would pass for sex=F.
    if (/[!<>~^]$/.test(named))
      throw usageError(
        `${quoted(text)} compares, but only = is understood. List the values to keep, as in year=2019,2020.`,
      );
    column = named;
    conditions.set(column, [...(conditions.get(column) ?? []), value]);
  }
  return conditions;
}

/** The flags that say who belongs where. They go with the samples from one step to the next. */
export const SHEET_KEYS = ['pops', 'popColumn', 'sites'] as const;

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
    help: 'The column of the population file to use, by name or number, where it has several. Two, as in site+year, make a population of each pair of values.',
    advanced: true,
  },
  sites: {
    kind: 'file',
    label: 'Table of sites',
    help: "A table with a row for each population, such as its lat and lon. Its columns join those of the population's samples.",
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
  where: {
    kind: 'text',
    repeatable: true,
    label: 'Only samples where',
    placeholder: 'COLUMN=A,B',
    help: 'Use only the samples with such a value in the population file, as in sex=F. Conditions on several columns must all hold.',
    check: parseConditions,
    advanced: true,
  },
  extract: {
    kind: 'file',
    label: 'Keep SNPs in',
    help: 'Use only the SNPs in this file: IDs, chrom:pos, rows of CHROM POS, or BED regions.',
    advanced: true,
  },
  exclude: {
    kind: 'file',
    label: 'Remove SNPs in',
    help: 'Leave out the SNPs in this file, listed as for --extract.',
    advanced: true,
  },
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
    help: 'The coding of a table. 012 counts copies of allele 2; the heterozygote is 2 in dart, 3 in 123 and 0 in -101. For numbered alleles, acgt makes 1 to 4 bases.',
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
  inStrand: {
    kind: 'choice',
    choices: STRANDS,
    label: 'Input strand',
    absent: 'the first that is filled in',
    help: 'Which alleles of an Illumina report are read.',
    advanced: true,
  },
  renamed: {
    kind: 'flag',
    label: 'Names were edited',
    help: 'Read a packed .geno although names in its .ind or .snp were changed. Their order must be the same.',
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

/** The flags that choose among the samples and SNPs that were read, or label them. Any other says how to read. */
const CHOOSING = 'pops popColumn sites where keep remove pop extract exclude chr notChr region autosomes'.split(' ');

export const READING_KEYS = Object.keys(inputParameters).filter(
  (key) => !CHOOSING.includes(key),
) as (keyof InputValues)[];
