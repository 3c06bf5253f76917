import { usageError } from '../../core/errors.ts';
import type { Origin } from '../../core/formats/reader.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import { populationsFromLabels } from '../../core/genotypes/populations.ts';
import { MAX_SAMPLES } from '../../core/limits.ts';
import { randomStream } from '../../core/resampling/random.ts';
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import { newickBytes } from '../../core/trees/newick.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { openGenotypeOutput } from '../../steps/output/genotype-output.ts';
import { LABELS, writeLabels } from '../../steps/output/labels.ts';
import { checkOutputValues, genotypesOutput, outputParameters } from '../../steps/output/parameters.ts';
import { drawHistory } from './history.ts';
import { equalShares, type Simulation, segmentsOf } from './segment.ts';
import simulateTask from './simulate.task.ts';

const USUAL_CHROMOSOME_BP = 250e6;
/** The largest position that BCF and PLINK can hold. */
const LONGEST_CHROMOSOME_BP = 2 ** 31 - 2;
const TRUE_TREE: Output = {
  ending: '.true.nwk',
  kind: 'other',
  about: 'the true tree',
  help: 'the true tree; the path between two populations is their expected FST',
};

/** Says in a VCF's header that nobody was genotyped. */
const ORIGIN: Origin = {
  path: '',
  files: [],
  format: 'vcf',
  coding: null,
  layout: 'snps',
  compressed: true,
  extraColumns: [],
  vcfHeader: ['##source=peas simulate (simulated data)'],
};

const count = { kind: 'number', integer: true, min: 1 } as const;
const parameters = {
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
    max: 1000,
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
  to: { ...outputParameters.to, absent: 'vcf.gz' },
  coding: { ...outputParameters.coding, absent: 'abh' },
  layout: { ...outputParameters.layout, absent: 'snps' },
} as const satisfies Parameters;

function genomeOf({ snps, chromosomes, spacingKb }: ValuesOf<typeof parameters>): { spacing: number; count: number } {
  const spacing = basePairs(spacingKb);
  return { spacing, count: chromosomes ?? Math.ceil((snps * spacing) / USUAL_CHROMOSOME_BP) };
}

function cohortOf(names: string[], sizes: number[]): Pick<Dataset, 'samples' | 'populations'> {
  const labels = names.flatMap((name, population) => new Array<string>(sizes[population]).fill(name));
  const digits = String(labels.length).length;
  const samples = labels.map((_, sample) => ({ name: `sim${String(sample + 1).padStart(digits, '0')}` }));
  return { samples, populations: populationsFromLabels(labels) };
}

export default defineTool({
  name: 'simulate',
  title: 'Simulate',
  purpose: 'Made-up genotypes with LD and a known tree',
  group: 'Prepare data',
  rank: 9,
  keywords: ['dummy', 'random', 'test data', 'drift', 'benchmark'],
  input: 'none',
  parameters,
  example: 'simulate --samples 200 --snps 10000 --populations 4 --seed 1 --out sim',
  outputs: [genotypesOutput('the simulated genotypes'), LABELS, TRUE_TREE],
  check(values) {
    checkOutputValues(values);
    const { samples, snps, populations } = values;
    const genome = genomeOf(values);
    if (populations > samples) {
      const problem = `${counted(populations, 'population')} need as many samples, but --samples is ${samples}.`;
      throw usageError(problem, { parameter: 'populations' });
    }
    if (genome.count > snps) {
      const problem = `${counted(genome.count, 'chromosome')} need as many SNPs, but --snps is ${snps}.`;
      throw usageError(problem, { parameter: 'chromosomes' });
    }
    if (Math.ceil(snps / genome.count) * genome.spacing > LONGEST_CHROMOSOME_BP) {
      const problem = `positions would pass ${grouped(LONGEST_CHROMOSOME_BP)}, which other programs cannot read.`;
      throw usageError(`${problem} Give more --chromosomes or a lower --spacing-kb.`, { parameter: 'chromosomes' });
    }
  },
  draws: () => true,
  async run(context, values) {
    const { samples, snps, fst, missing, phased } = values;
    const { seed, outputs } = context;
    const { spacing, count: chromosomeCount } = genomeOf(values);
    const names = Array.from({ length: values.populations }, (_, population) => `pop${population + 1}`);
    const history = drawHistory(randomStream(seed, 'simulate tree'), names, fst);
    const populationSizes = equalShares(samples, names.length);
    const simulation: Simulation = { seed, history, populationSizes, spacing, missing, phased };
    const cohort = cohortOf(names, populationSizes);
    const chromosomes = Array.from({ length: chromosomeCount }, (_, chromosome) => String(chromosome + 1));

    const output = await openGenotypeOutput(context, { ...cohort, chromosomes, origins: [ORIGIN] }, values);
    const segments = segmentsOf(snps, chromosomeCount, samples);
    const setup = { simulation, plan: output.plan };
    await context.runner.map(simulateTask, setup, segments, output.append, { label: 'Simulating' });
    const apart = names.length > 1 ? `, FST ${rounded(fst)} on average` : '';
    context.say('Simulated', `${counted(names.length, 'population')}${apart}, seed ${seed}`);
    context.say('Genome', `${counted(chromosomeCount, 'chromosome')}, a SNP every ${grouped(spacing)} bp on average`);
    const { path } = await output.finish();
    const pops = writeLabels(context, cohort);
    outputs.write(TRUE_TREE, newickBytes(history.tree));

    const title = 'The true tree';
    const hasTree = names.length > 2 && fst > 0;
    return {
      facts: { samples, snps, populations: names, chromosomes, fst, missing, phased, genotypes: path },
      views: hasTree ? [{ kind: 'tree', id: 'true.tree', title, tree: history.tree, lengthLabel: 'FST' }] : [],
      next:
        names.length > 1
          ? [{ title: 'Distances between populations', tool: 'pop-dist', inputs: [path], values: { pops } }]
          : [],
    };
  },
});
