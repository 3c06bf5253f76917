import { usageError } from '../../core/errors.ts';
import type { Origin } from '../../core/formats/reader.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import { populationsFromLabels } from '../../core/genotypes/populations.ts';
import { randomStream } from '../../core/resampling/random.ts';
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import { defineTool } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { openGenotypeOutput } from '../../steps/output/genotype-output.ts';
import { LABELS, writeLabels } from '../../steps/output/labels.ts';
import { checkOutputValues, genotypesOutput } from '../../steps/output/parameters.ts';
import { designOf } from './design.ts';
import { drawHistory } from './genealogy.ts';
import { type SimulateValues, simulateParameters } from './parameters.ts';
import { drawPedigree, isPlain } from './pedigree.ts';
import { equalShares, type Simulation, segmentsOf } from './segment.ts';
import simulateTask from './simulate.task.ts';
import { TRUTH_OUTPUTS, writePlaces, writeTruth } from './truth.ts';

const USUAL_CHROMOSOME_BP = 250e6;
/** The largest position that BCF and PLINK can hold. */
const LONGEST_CHROMOSOME_BP = 2 ** 31 - 2;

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

function genomeOf({ snps, chromosomes, spacingKb }: SimulateValues): { spacing: number; count: number } {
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
  keywords: ['dummy', 'random', 'test data', 'drift', 'benchmark', 'selfing', 'pedigree'],
  input: 'none',
  parameters: simulateParameters,
  example: 'simulate --samples 200 --snps 10000 --populations 4 --seed 1 --out sim',
  outputs: [genotypesOutput('the simulated genotypes'), LABELS, ...TRUTH_OUTPUTS],
  check(values) {
    checkOutputValues(values);
    designOf(values);
    const { snps } = values;
    const genome = genomeOf(values);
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
    const { snps, fst, missing, phased } = values;
    const { seed } = context;
    const { spacing, count: chromosomeCount } = genomeOf(values);
    const { populations, tips } = designOf(values);
    const [names, sizes] = [populations.map(({ name }) => name), populations.map(({ size }) => size)];
    const history = drawHistory(randomStream(seed, 'simulate tree'), tips, fst);
    const pedigree = isPlain(populations)
      ? undefined
      : drawPedigree(randomStream(seed, 'simulate pedigree'), populations, tips.length);
    const [founderCounts, haploid] = [pedigree?.founderCounts ?? sizes, values.ploidy === 1];
    const simulation: Simulation = { seed, history, founderCounts, pedigree, haploid, spacing, missing, phased };
    const cohort = cohortOf(names, sizes);
    const samples = cohort.samples.length;
    const chromosomes = Array.from({ length: chromosomeCount }, (_, chromosome) => String(chromosome + 1));

    const output = await openGenotypeOutput(context, { ...cohort, chromosomes, origins: [ORIGIN] }, values);
    const segments = segmentsOf(snps, chromosomeCount, samples);
    const setup = { simulation, plan: output.plan };
    await context.runner.map(simulateTask, setup, segments, output.append, { label: 'Simulating' });
    const apart = tips.length > 1 ? `, FST ${rounded(fst)} on average` : '';
    context.say('Simulated', `${counted(names.length, 'population')}${apart}, seed ${seed}`);
    context.say('Genome', `${counted(chromosomeCount, 'chromosome')}, a SNP every ${grouped(spacing)} bp on average`);
    const { path } = await output.finish();
    const pops = values.geography
      ? writePlaces(context, cohort, populations, history.tree)
      : writeLabels(context, cohort);
    writeTruth(context, values, cohort, simulation, equalShares(snps, chromosomeCount));

    const title = 'The true tree';
    const hasTree = tips.length > 2 && fst > 0;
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
