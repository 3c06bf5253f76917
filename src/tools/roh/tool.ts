import { usageError } from '../../core/errors.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import { isDense } from '../../framework/data-facts.ts';
import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { KILOBASES } from '../../steps/windows/parameters.ts';
import { analyseHomozygosity } from './analyse.ts';
import { presentHomozygosity, ROH_OUTPUTS } from './present.ts';

/** The kernel's counts have 16 bits. */
const inWindow = { kind: 'number', integer: true, min: 0, max: 10_000 } as const;
/** PLINK's. */
const USUAL_MISSING = 5;
const distance = { kind: 'number', ...KILOBASES } as const;

export default defineTool({
  name: 'roh',
  title: 'Runs of homozygosity',
  purpose: 'Runs of homozygosity, and inbreeding from them',
  group: 'Diversity and history',
  rank: 4,
  keywords: ['homozyg', 'froh', 'inbreeding', 'autozygosity', 'detectRUNS'],
  input: 'genotypes',
  analysis: {
    question: 'Diversity',
    snps: 'all',
    suits: (data) =>
      isDense(data, 25_000) &&
      data.longestChromosome > 5e6 &&
      !data.isHaploid && { why: 'runs of homozygosity, since SNPs are dense' },
    bySample: true,
    harms: {
      paralogs: 'Their false heterozygotes break runs, so F_ROH is too low.',
      'sex-linked': 'A single copy is read as a run of homozygosity.',
      'low-depth': 'That fakes runs of homozygosity.',
      'mixed-sample': 'Mixed DNA hides the runs of a sample.',
    },
  },
  parameters: {
    minSnps: {
      kind: 'number',
      integer: true,
      min: 1,
      default: 100,
      label: 'SNPs in a run, at least',
      help: 'The fewest SNPs in a run. With fewer, a region can be homozygous by chance.',
    },
    minKb: {
      ...distance,
      default: 1000,
      label: 'Length of a run, at least',
      help: 'The least length of a run. Long runs come from recent inbreeding, and short ones from old.',
    },
    kbPerSnp: {
      ...distance,
      default: 50,
      label: 'Length for a SNP, at most',
      help: 'A run must have a SNP for each so many kb. Raise it for sparse data.',
    },
    maxGapKb: {
      ...distance,
      default: 1000,
      label: 'Gap in a run, at most',
      help: 'A run is cut where two neighbouring SNPs lie farther apart.',
    },
    windowSnps: {
      ...inWindow,
      min: 1,
      default: 50,
      label: 'SNPs in a window',
      help: 'The SNPs in a sliding window. A SNP can be in a run if 5% of the windows that hold it have few enough heterozygous and missing calls.',
    },
    windowHet: {
      ...inWindow,
      default: 1,
      label: 'Heterozygous, at most',
      help: 'How many heterozygous calls a window may have, to allow for errors.',
    },
    windowMissing: {
      ...inWindow,
      words: ['auto'],
      default: 'auto',
      placeholder: 'N|auto',
      label: 'Missing, at most',
      help: 'How many missing calls a window may have. auto is 5, and more for a sample that lacks so many that 5 would break its runs.',
    },
  },
  example: 'roh cattle.bed --pops fid --min-kb 2000 --out out/roh',
  outputs: ROH_OUTPUTS,
  check({ windowSnps, windowHet }) {
    if (windowHet >= windowSnps)
      throw usageError('--window-het must be below --window-snps, or every window passes.', { parameter: 'windowHet' });
  },
  shardableStages: ({ windowMissing }) => (windowMissing === 'auto' ? 3 : 2),
  async run(context, values) {
    const result = await analyseHomozygosity(context, await openDataset(context, { ...values, autosomes: true }), {
      windowSnps: values.windowSnps,
      mostHets: values.windowHet,
      mostMissing: values.windowMissing === 'auto' ? USUAL_MISSING : values.windowMissing,
      followsMissing: values.windowMissing === 'auto',
      leastSnps: values.minSnps,
      leastLength: basePairs(values.minKb),
      mostGap: basePairs(values.maxGapKb),
      mostPerSnp: basePairs(values.kbPerSnp),
    });
    return presentHomozygosity(context, result);
  },
});
