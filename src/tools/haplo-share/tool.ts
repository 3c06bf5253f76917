import { defineTool } from '../../framework/tool.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { parsePool } from '../../steps/populations/pools.ts';
import { checkStep, KILOBASES, windowParameters } from '../../steps/windows/parameters.ts';
import { analyseSharing } from './analyse.ts';
import { presentSharing, SHARING_OUTPUTS, WINDOWS } from './present.ts';

const MOST_OVERLAP = 1000;

export default defineTool({
  name: 'haplo-share',
  title: 'Haplotype sharing',
  purpose: 'Private and shared haplotypes between groups',
  group: 'Along the genome',
  rank: 2,
  keywords: ['HaploSharing', 'haplotype', 'private', 'shared', 'phased'],
  input: 'genotypes',
  analysis: {
    question: 'History',
    snps: 'common',
    harms: {
      paralogs: 'Their phase is arbitrary, which makes false haplotypes.',
      'third-alleles': 'The chromosomes that carry it are left out of their windows, which lowers sharing.',
      'low-depth': 'Each miss makes a false haplotype, which is mostly private.',
      inbred:
        'Such a group has fewer independent chromosomes than it seems, so the others have too many private haplotypes.',
      'mixed-sample': 'Such samples carry the haplotypes of one group into another.',
      mislabelled: 'A wrong label makes private haplotypes seem shared.',
      relatives: 'Relatives repeat their haplotypes, so a group has fewer than its size suggests.',
    },
  },
  parameters: {
    windowKb: {
      kind: 'numbers',
      ...KILOBASES,
      default: [5, 10, 20, 50, 100, 200],
      label: 'Window sizes',
      help: 'The lengths of the windows, whose strings of alleles are the haplotypes. Each size gets its own results.',
    },
    stepKb: {
      ...windowParameters.stepKb,
      label: 'Step between windows',
      help: 'How far each window starts from the one before. A step below the window size makes them overlap.',
    },
    minSnps: {
      kind: 'number',
      integer: true,
      min: 1,
      default: 2,
      label: 'SNPs in a window, at least',
      help: 'Windows with fewer SNPs are not counted.',
    },
    group: {
      kind: 'texts',
      repeatable: true,
      check: parsePool,
      placeholder: 'NAME=A+B',
      populations: 'groups',
      label: 'Pooled groups',
      help: 'Pool populations, as in EAS=CHB+JPT. Each population that is not named stays a group of its own.',
    },
    draw: {
      kind: 'number',
      integer: true,
      min: 1,
      unit: 'chromosomes',
      absent: 'all',
      label: 'Draw from each group',
      help: 'Compare this many chromosomes (two for a diploid sample) from each group, since larger samples look more private.',
    },
    repeats: {
      kind: 'number',
      integer: true,
      min: 1,
      max: 10_000,
      default: 10,
      label: 'Number of draws',
      help: 'With --draw, average over this many draws.',
      when: (values) => values.draw !== undefined,
    },
    perWindow: { kind: 'flag', label: 'Write every window', help: 'Also write the sharing in each single window.' },
  },
  example: 'haplo-share phased.vcf.gz --pops pops.txt --group EAS=CHB+JPT --draw 80',
  outputs: SHARING_OUTPUTS,
  check({ windowKb, stepKb }) {
    checkStep({ windowKb: Math.max(...windowKb), stepKb }, MOST_OVERLAP, 'largest window');
  },
  shardableStages: () => 2,
  async run(context, values) {
    const input = await openDataset(context, values, false, 'needed');
    const windows = values.perWindow ? new SectionedFile(context, WINDOWS.create(context.outputs)) : undefined;
    return presentSharing(context, await analyseSharing(context, input, { ...values, seed: context.seed }, windows));
  },
});
