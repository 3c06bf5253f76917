import { sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { STACKS_CHROMOSOME } from '../../core/genome/chromosomes.ts';
import { counted, grouped, percent } from '../../core/text/phrases.ts';
import { Texts } from '../../core/text/texts.ts';
import type { TableView } from '../../figures/model.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import { defineTool, type ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { scan } from '../../jobs/data/scan.ts';
import namesTask from '../../jobs/data/snp-names.task.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import { surveyDataset } from '../../jobs/data/survey.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { FEW_SAMPLES } from '../../steps/linkage/populations.ts';
import { CARRIED_LABELS, carriedLabels } from '../../steps/output/labels.ts';
import { checkOutputValues, genotypesOutput, outputParameters } from '../../steps/output/parameters.ts';
import { writeDataset } from '../../steps/output/write-dataset.ts';
import { chooseUnlinked, USUAL_PRUNING } from '../../steps/pruning/unlinked.ts';
import { KILOBASES } from '../../steps/windows/parameters.ts';
import { checkPositions, hasOnlyMadeUpPositions, warnOfNoPruning } from '../../steps/windows/positions.ts';

/** Any two points lie on a line, so two samples correlate every pair of SNPs that vary. */
const LEAST_SAMPLES = 3;

const KEPT_NAMES: Output = {
  ending: '.prune.in',
  kind: 'other',
  about: 'the SNPs that were kept',
  help: 'their names, for --extract',
};
const DROPPED_NAMES: Output = {
  ending: '.prune.out',
  kind: 'other',
  about: 'the SNPs that were dropped',
  help: 'the names of the SNPs that were dropped',
};
const BY_CHROMOSOME = defineTable({ chrom: COLUMN.chrom, snps: COLUMN.snps, kept: 'Kept', dropped: 'Dropped' });

function chromosomeView({ spans }: Survey, kept: Uint8Array): TableView {
  let first = 0;
  const rows = spans.map(({ chrom, snpCount }) => {
    const stay = sum(kept.subarray(first, first + snpCount));
    first += snpCount;
    return [chrom, snpCount, stay, snpCount - stay];
  });
  return BY_CHROMOSOME.view({ id: 'prune', title: 'SNPs by chromosome' }, rows);
}

async function writeSnpLists(context: ToolContext, dataset: Dataset, kept: Uint8Array): Promise<void> {
  const keptFile = context.outputs.create(KEPT_NAMES);
  const droppedFile = context.outputs.create(DROPPED_NAMES);
  let first = 0;
  const write = (plain: Texts): void => {
    const names = new Texts(plain);
    const rows: number[][] = [[], []];
    for (let row = 0; row < names.length; row++) rows[kept[first + row]].push(row);
    droppedFile.write(names.pick(new Int32Array(rows[0])).bytes);
    keptFile.write(names.pick(new Int32Array(rows[1])).bytes);
    first += names.length;
  };
  await scan(context, dataset, namesTask, {}, write, { label: 'Listing SNPs' });
}

export default defineTool({
  name: 'prune',
  title: 'Prune by LD',
  purpose: 'Thin to nearly independent SNPs',
  group: 'Prepare data',
  rank: 7,
  keywords: ['LD', 'thin', 'unlinked', 'independent', 'indep-pairwise', 'STRUCTURE', 'PCA'],
  input: 'genotypes',
  parameters: {
    windowKb: {
      kind: 'number',
      ...KILOBASES,
      default: USUAL_PRUNING.windowKb,
      label: 'Window',
      help: 'Compare the SNPs that are at most this far apart.',
    },
    r2: {
      kind: 'number',
      min: 0,
      max: 1,
      default: USUAL_PRUNING.r2,
      label: 'r² between SNPs, at most',
      help: 'Of two SNPs whose squared genotype correlation is higher, the one with the lower MAF is dropped.',
    },
    ...outputParameters,
  },
  example: 'prune CEU.txt --window-kb 100 --r2 0.5',
  outputs: [
    genotypesOutput('the genotypes of the SNPs that were kept'),
    KEPT_NAMES,
    DROPPED_NAMES,
    { ...CARRIED_LABELS, help: 'the populations, where they came from the inputs and not from a file' },
  ],
  check: checkOutputValues,
  async run(context, values) {
    const input = await openDataset(context, values, true);
    const samples = input.samples.length;
    if (samples < LEAST_SAMPLES) {
      const problem = `too few samples: a correlation needs at least ${LEAST_SAMPLES}, and the data has ${samples}.`;
      throw dataError(`${problem} To thin by distance alone, use peas sample --mode distance.`, {
        file: input.origins[0].path,
      });
    }
    if (samples < FEW_SAMPLES)
      context.check({
        code: 'small-samples',
        level: 'warning',
        seen: `Too few samples to prune well: with ${samples}, many SNPs correlate by chance.`,
      });
    const { dataset, survey: written } = await inGenomeOrder(context, input);
    const plain = { ...dataset, plan: { ...dataset.plan, withDetails: false } };
    // Positions that Stacks made up are written, but are none to prune by.
    const survey = written.spans.some(({ chrom }) => chrom === STACKS_CHROMOSOME)
      ? await surveyDataset(context, plain)
      : written;
    const isUntested = hasOnlyMadeUpPositions(survey);
    if (isUntested) warnOfNoPruning(context, survey);
    else checkPositions(context, dataset, survey, 'kept without a test');

    const { kept, tested, pairsInRange } = await chooseUnlinked(context, plain, survey, values);
    const { snpCount } = survey;
    const keptCount = sum(kept);
    const rule = `r² above ${values.r2} with a kept SNP within ${values.windowKb} kb, over all samples`;
    context.say('Dropped', `${counted(snpCount - keptCount, 'SNP')} for ${rule}`);
    context.say('Kept', `${grouped(keptCount)} of ${counted(snpCount, 'SNP')} (${percent(keptCount / snpCount)})`);
    const constant = snpCount - survey.withoutPosition - tested;
    if (constant > 0) {
      context.say(
        'Note',
        `${counted(constant, 'kept SNP does', 'kept SNPs do')} not vary; peas filter --maf drops such SNPs.`,
      );
    }
    if (pairsInRange === 0 && !isUntested) {
      context.check({
        code: 'empty-result',
        level: 'warning',
        seen: `No pair in range: no two SNPs that vary lie within ${values.windowKb} kb, so all were kept.`,
      });
    }

    const { path } = await writeDataset(context, dataset, values, { keep: { copies: kept, survey } });
    await writeSnpLists(context, plain, kept);
    const step = { inputs: [path], values: carriedLabels(context, dataset, values) };
    const text = `SNPs were pruned for linkage: of two within ${grouped(values.windowKb)} kb whose genotypes had an r² above ${values.r2} over all samples, the one with the lower minor allele frequency was dropped. That left ${grouped(keptCount)} of ${counted(snpCount, 'SNP')}.`;
    return {
      facts: { samples, snps: snpCount, kept: keptCount, dropped: snpCount - keptCount },
      views: [chromosomeView(survey, kept)],
      methods: [
        {
          text: isUntested
            ? `The ${counted(snpCount, 'SNP')} had no positions, and were not pruned for linkage.`
            : text,
          citations: [],
        },
      ],
      headlines: [{ label: 'SNPs kept', value: keptCount, decimals: 0 }],
      next: [
        { ...step, tool: 'export', title: 'Input for STRUCTURE', values: { ...step.values, to: 'structure' } },
        { ...step, tool: 'ind-dist', title: 'Distances between individuals' },
      ],
    };
  },
});
