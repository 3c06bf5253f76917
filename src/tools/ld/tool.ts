import { usageError } from '../../core/errors.ts';
import { basePairs, kilobases } from '../../core/genome/kilobases.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { defineTool, rowsAsFacts, type ToolContext } from '../../framework/tool.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { measurablePopulations, warnOfUnequalSizes } from '../../steps/linkage/populations.ts';
import { writeFigure } from '../../steps/report/figure-files.ts';
import { KILOBASES } from '../../steps/windows/parameters.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import type { LinkageSetup } from './ld.task.ts';
import { overallMeans } from './method.ts';
import { LINKAGE_OUTPUTS, PAIRS } from './outputs.ts';
import { checkPairsFound, measurePopulations } from './run.ts';
import { decayViews, histogramViews, type PopulationLinkage, summaryView } from './views.ts';

const MOST_BINS = 100_000;
const PAIR_COLUMNS = ['pop', 'chrom', 'snp1', 'pos1', 'snp2', 'pos2', 'r2', 'dprime'];

function describeMethod({ phased, phasedHeterozygotes, heterozygotes }: Survey, ignoresPhase: boolean): string {
  if (phased && !ignoresPhase) return 'haplotypes counted from phased data';
  const method = 'maximum likelihood from unphased genotypes (Hill 1974)';
  if (ignoresPhase || phasedHeterozygotes === 0) return method;
  const unphased = heterozygotes - phasedHeterozygotes;
  return `${method}, since ${grouped(unphased)} of the heterozygotes (${percent(unphased / heterozygotes)}) lack phase`;
}

/** Says what took part and what did not, and returns the number of pairs measured. */
function describePairs(
  context: ToolContext,
  results: PopulationLinkage[],
  setup: LinkageSetup,
  placed: number,
): number {
  const dropped = results.map(({ name, pooled }) => `${grouped(placed - pooled.snps)} in ${name}`);
  if (results.some(({ pooled }) => pooled.snps < placed)) {
    context.say('Left out', `SNPs that do not vary or are below --maf ${setup.leastMaf}: ${firstFew(dropped, 8)}`);
  }
  const pairs = results.reduce((total, { pooled }) => total + overallMeans(pooled).pairs, 0);
  const invariant = results.reduce((total, { pairsInRange }) => total + pairsInRange, 0) - pairs;
  if (invariant > 0) {
    context.say(
      'Left out',
      `${counted(invariant, 'pair')} in which a SNP does not vary among the samples called at both`,
    );
  }
  context.say('Pairs', `${grouped(pairs)} within ${kilobases(setup.reach)} kb`);
  return pairs;
}

export default defineTool({
  name: 'ld',
  title: 'Linkage disequilibrium',
  purpose: "r² and |D'|, and their decay with distance",
  group: 'Along the genome',
  rank: 1,
  keywords: ['LD', 'decay', 'r2', 'dprime', 'hap-r2', 'PopLDdecay', 'correlation', 'recombination'],
  input: 'genotypes',
  analysis: { question: 'History', snps: 'common' },
  parameters: {
    maxKb: {
      kind: 'number',
      ...KILOBASES,
      default: 200,
      label: 'Distance, at most',
      help: 'Measure the pairs of SNPs that are at most this far apart.',
    },
    maf: {
      kind: 'number',
      min: 0,
      max: 0.5,
      default: 0.05,
      label: 'MAF, at least',
      help: "Use only SNPs with this minor allele frequency in the population. Rare alleles lower r² and raise |D'|.",
    },
    binKb: {
      kind: 'number',
      ...KILOBASES,
      default: 5,
      label: 'Width of a distance bin',
      help: 'The decay curve has one mean for each bin of this width.',
    },
    unphased: {
      kind: 'flag',
      label: 'Ignore phase',
      help: 'Estimate haplotype frequencies by maximum likelihood even where the data is phased.',
    },
    pairs: {
      kind: 'flag',
      label: 'Write every pair',
      help: 'Also write a row for each pair. The file can be very large.',
    },
    minR2: {
      kind: 'number',
      min: 0,
      max: 1,
      default: 0,
      label: 'Write pairs with r² from',
      help: 'With --pairs, write only the pairs that reach this r². The other tables always count all pairs.',
      when: (values) => values.pairs === true,
    },
  },
  example: 'ld CEU.txt YRI.txt --max-kb 100',
  outputs: LINKAGE_OUTPUTS,
  check({ maxKb, binKb }) {
    if (maxKb / binKb <= MOST_BINS) return;
    const problem = `--max-kb ${maxKb} with --bin-kb ${binKb} makes more than ${grouped(MOST_BINS)} bins.`;
    throw usageError(`${problem} Give a wider --bin-kb.`, { parameter: 'binKb' });
  },
  shardableStages: () => 2,
  async run(context, values) {
    if (values.minR2 > 0 && !values.pairs)
      context.check({ code: 'unused-flag', level: 'warning', seen: '--min-r2 has no effect without --pairs.' });
    const input = await openDataset(context, values, false, values.unphased ? 'unused' : 'needed');
    const populations = measurablePopulations(context, input);
    const { dataset, survey } = await inGenomeOrder(context, input, { shardable: true });
    checkPositions(context, dataset, survey, 'left out');
    const setup: LinkageSetup = {
      plan: dataset.plan,
      populations,
      phased: survey.phased && !values.unphased,
      reach: basePairs(values.maxKb),
      binWidth: basePairs(values.binKb),
      leastMaf: values.maf,
      listsPairs: values.pairs,
      leastR2: values.minR2,
    };
    context.say('Method', describeMethod(survey, values.unphased));
    warnOfUnequalSizes(context, populations, setup.phased && survey.heterozygotes > 0);

    const pairFile = values.pairs ? context.outputs.create(PAIRS) : undefined;
    const pairTable = pairFile && new SectionedFile(context, pairFile);
    pairFile?.write(tableBytes([PAIR_COLUMNS]));
    const results = await measurePopulations(context, survey, setup, pairTable);
    checkPairsFound(context, results, setup);
    const pairs = describePairs(context, results, setup, survey.snpCount - survey.withoutPosition);
    const listed = results.reduce((total, { pairsListed }) => total + pairsListed, 0);
    if (pairTable) context.say('Listed', `${counted(listed, 'pair')} with r² of at least ${values.minR2}`);
    if (pairTable && listed === 0) {
      context.check({
        code: 'empty-result',
        level: 'warning',
        seen: `No pair reaches --min-r2 ${values.minR2}, so the table of pairs has only its header.`,
      });
    }

    const [summary, curves] = [summaryView(results), decayViews(results)];
    for (const figure of curves) await writeFigure(context, figure);
    return {
      facts: {
        method: setup.phased ? 'phased' : 'unphased',
        snps: survey.snpCount,
        pairs,
        pairs_listed: pairTable ? listed : null,
        populations: rowsAsFacts(
          [...summary.columns, 'samples'],
          summary.rows.map((row, population) => [...row, populations[population].members.length]),
        ),
      },
      views: [...curves, summary, ...histogramViews(results)],
    };
  },
});
