import { usageError } from '../../core/errors.ts';
import { grouped } from '../../core/text/phrases.ts';
import { isDense } from '../../framework/data-facts.ts';
import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { KILOBASES } from '../../steps/windows/parameters.ts';
import { analyseLinkage } from './analyse.ts';
import { LINKAGE_OUTPUTS, openLinkageTables, presentLinkage } from './present.ts';

const MOST_BINS = 100_000;

export default defineTool({
  name: 'ld',
  title: 'Linkage disequilibrium',
  purpose: "r² and |D'|, and their decay with distance",
  group: 'Along the genome',
  rank: 1,
  keywords: ['LD', 'decay', 'r2', 'dprime', 'hap-r2', 'PopLDdecay', 'correlation', 'recombination'],
  input: 'genotypes',
  analysis: {
    question: 'History',
    snps: 'common',
    suits: (data) =>
      isDense(data, 20_000) &&
      data.snps <= 2e6 &&
      data.span > 1e5 &&
      Math.max(0, ...data.populations, data.populations.length > 0 ? 0 : data.samples) >= 10 && {
        why: 'the decay of LD, since SNPs are dense',
      },
    harms: {
      paralogs: 'Their r² with other SNPs is noise.',
      'low-depth': 'That lowers r² between close SNPs, and raises it between distant ones.',
      inbred: 'Such a sample has fewer independent chromosomes than it seems, which raises r² at every distance.',
      'mixed-sample': 'Such samples raise r² at every distance.',
      mislabelled: 'A wrong label raises r² at every distance.',
      relatives: 'Relatives share long haplotypes, which raises r² at every distance.',
    },
  },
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
    const tables = openLinkageTables(context, values);
    const result = await analyseLinkage(context, input, values, tables);
    await tables.finish(result);
    return presentLinkage(context, result);
  },
});
