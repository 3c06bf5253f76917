import { MAX_SAMPLES } from '../../core/limits.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { outputParameters } from '../../steps/output/parameters.ts';
import { MOST_POPULATIONS, parseMixture, parseRates, parseSizes } from './design.ts';

const count = { kind: 'number', integer: true, min: 1 } as const;
const special = { ...count, min: 0, max: MAX_SAMPLES, default: 0, advanced: true } as const;

export const simulateParameters = {
  samples: {
    ...count,
    max: MAX_SAMPLES,
    default: 200,
    label: 'Samples',
    help: 'How many samples in all; the populations get equal shares.',
  },
  snps: { ...count, default: 10_000, label: 'SNPs', help: 'How many SNPs in all; the chromosomes get equal shares.' },
  populations: {
    ...count,
    max: MOST_POPULATIONS,
    default: 4,
    label: 'Populations',
    help: 'How many populations; they are the tips of a random tree.',
  },
  chromosomes: {
    ...count,
    max: 1_000_000,
    label: 'Chromosomes',
    absent: 'one for each 250 Mb',
    help: 'How many chromosomes; they are numbered from 1.',
  },
  fst: {
    kind: 'number',
    min: 0,
    max: 0.75,
    default: 0.1,
    label: 'FST',
    help: 'The expected FST, as the mean over all pairs of populations.',
  },
  missing: { kind: 'number', min: 0, max: 1, default: 0, label: 'Missing', help: 'The chance that a call is missing.' },
  phased: { kind: 'flag', label: 'Phased', help: 'Write haplotypes. Only VCF can hold them.' },
  spacingKb: {
    kind: 'number',
    min: 0.001,
    max: 100_000,
    default: 2,
    unit: 'kb',
    label: 'SNP spacing',
    help: 'The mean distance between neighbouring SNPs. LD fades over about 100 kb, whatever the spacing.',
    advanced: true,
  },
  sizes: {
    kind: 'text',
    check: parseSizes,
    placeholder: 'N,N,…',
    absent: 'equal shares',
    label: 'Population sizes',
    help: 'The size of each population, such as 40,3,40. It takes the place of --samples and --populations.',
    advanced: true,
  },
  selfing: {
    kind: 'text',
    check: parseRates,
    placeholder: 'RATE',
    absent: 'none',
    label: 'Selfing rate',
    help: 'The share s of offspring from selfing, which gives F = s / (2 - s). One rate, or one for each population.',
    advanced: true,
  },
  ne: {
    ...count,
    min: 2,
    max: 10_000,
    absent: 'infinite',
    label: 'Effective size',
    help: 'Each population has had so many breeders, mating at random, for its last ten generations.',
    advanced: true,
  },
  ploidy: {
    ...count,
    max: 2,
    default: 2,
    label: 'Ploidy',
    help: 'With 1, each sample has one allele. Only VCF marks such calls; other formats show them as homozygous.',
    advanced: true,
  },
  admixed: {
    ...special,
    label: 'Admixed samples',
    help: 'How many of the samples have 10% to 50% of their genome from another population.',
  },
  mixture: {
    kind: 'texts',
    repeatable: true,
    check: parseMixture,
    placeholder: 'POP=A:SHARE+B:SHARE',
    absent: 'none',
    label: 'Admixed populations',
    help: 'Makes a whole population a mixture of others, and no tip of the tree: pop4=pop1:0.7+pop2:0.3.',
    advanced: true,
  },
  families: {
    ...special,
    label: 'Families',
    help: 'How many families are among the samples. Each has five: a parent, two children and a child of each of those.',
  },
  duplicates: {
    ...special,
    label: 'Duplicates',
    help: 'How many of the samples are a second sample of an individual.',
  },
  geography: {
    kind: 'flag',
    label: 'Geography',
    help: 'Add a region, a latitude and a longitude that follow the tree to the population table.',
    advanced: true,
  },
  to: { ...outputParameters.to, absent: 'vcf.gz' },
  coding: { ...outputParameters.coding, absent: 'abh' },
  layout: { ...outputParameters.layout, absent: 'snps' },
} as const satisfies Parameters;

export type SimulateValues = ValuesOf<typeof simulateParameters>;
