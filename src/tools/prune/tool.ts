import { dataError } from '../../core/errors.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import { counted, grouped, percent } from '../../core/text/phrases.ts';
import type { TableView } from '../../figures/model.ts';
import { defineTool } from '../../framework/tool.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { FEW_SAMPLES } from '../../steps/linkage/populations.ts';
import { CARRIED_LABELS, carriedLabels } from '../../steps/output/labels.ts';
import { checkOutputValues, genotypesOutput, outputParameters } from '../../steps/output/parameters.ts';
import { writeDataset } from '../../steps/output/write-dataset.ts';
import { DROPPED_NAMES, KEPT_NAMES } from '../../steps/pruning/outputs.ts';
import { chooseUnlinked, USUAL_PRUNING, writeSnpLists } from '../../steps/pruning/run.ts';
import { KILOBASES } from '../../steps/windows/parameters.ts';
import { checkPositions } from '../../steps/windows/positions.ts';

/** Any two points lie on a line, so two samples correlate every pair of SNPs that vary. */
const LEAST_SAMPLES = 3;

function chromosomeView({ spans }: Survey, kept: Uint8Array): TableView {
  let first = 0;
  const rows = spans.map(({ chrom, snpCount }) => {
    const stay = kept.subarray(first, first + snpCount).reduce((total, stays) => total + stays, 0);
    first += snpCount;
    return [chrom, snpCount, stay, snpCount - stay];
  });
  return {
    kind: 'table',
    id: 'prune',
    title: 'SNPs by chromosome',
    columns: ['chrom', 'snps', 'kept', 'dropped'],
    rows,
  };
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
    const { dataset, survey } = await inGenomeOrder(context, input);
    checkPositions(context, dataset, survey, 'kept without a test');

    const plain = { ...dataset, plan: { ...dataset.plan, withDetails: false } };
    const limits = { reach: basePairs(values.windowKb), mostR2: values.r2 };
    const { kept, tested, pairsInRange } = await chooseUnlinked(context, plain, survey, limits);
    const { snpCount } = survey;
    const keptCount = kept.reduce((total, stays) => total + stays, 0);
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
    if (pairsInRange === 0) {
      context.check({
        code: 'empty-result',
        level: 'warning',
        seen: `No pair in range: no two SNPs that vary lie within ${values.windowKb} kb, so all were kept.`,
      });
    }

    const { path } = await writeDataset(context, dataset, values, { keep: { copies: kept, survey } });
    await writeSnpLists(context, plain, kept);
    const step = { inputs: [path], values: carriedLabels(context, dataset, values) };
    return {
      facts: { samples, snps: snpCount, kept: keptCount, dropped: snpCount - keptCount },
      views: [chromosomeView(survey, kept)],
      next: [
        { ...step, tool: 'export', title: 'Input for STRUCTURE', values: { ...step.values, to: 'structure' } },
        { ...step, tool: 'ind-dist', title: 'Distances between individuals' },
      ],
    };
  },
});
