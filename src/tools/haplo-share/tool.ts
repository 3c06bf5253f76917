import { basePairs, kilobases } from '../../core/genome/kilobases.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { defineTool } from '../../framework/tool.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { ploidyOfSamples } from '../../steps/ploidy/samples.ts';
import { parsePool } from '../../steps/populations/pools.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { checkStep, gridOf, KILOBASES, windowParameters } from '../../steps/windows/parameters.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import { checkGroups, checkPhase, checkPloidy, describeSizes, usableSizes } from './checks.ts';
import { countHaplotypes } from './count.ts';
import { allChromosomes, equalDraws, groupsOf, withChromosomes } from './groups.ts';
import type { SharingSetup } from './haplo-share.task.ts';
import { sharingOf } from './method.ts';
import { PAIRS, PATTERNS, WINDOWS } from './outputs.ts';
import { definedOrNull, matrixViews, privateView, sizeViews, writeSharingTables } from './views.ts';

const MOST_OVERLAP = 1000;
const WINDOW_COLUMNS = ['window_kb', 'chrom', 'from', 'to', 'snps', 'focal', 'other', 'by_type', 'by_copy'];

export default defineTool({
  name: 'haplo-share',
  title: 'Haplotype sharing',
  purpose: 'Private and shared haplotypes between groups',
  group: 'Along the genome',
  rank: 2,
  keywords: ['HaploSharing', 'haplotype', 'private', 'shared', 'phased'],
  input: 'genotypes',
  analysis: { question: 'History', snps: 'common' },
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
  outputs: [
    PAIRS,
    PATTERNS,
    WINDOWS,
    figureOutput('sharing', 'sharing against window size'),
    figureOutput('sharing-pairs_<size>kb', 'the pair matrix of each window size'),
    { ...figureOutput('sharing-by-pair', 'with three or four groups, each pair against window size'), when: 'data' },
  ],
  check({ windowKb, stepKb }) {
    checkStep({ windowKb: Math.max(...windowKb), stepKb }, MOST_OVERLAP, 'largest window');
  },
  shardableStages: () => 2,
  async run(context, values) {
    const { draw, repeats, stepKb, minSnps, perWindow } = values;
    const input = await openDataset(context, values, false, 'needed');
    const pooled = groupsOf(input.populations, values.group ?? []);
    const names = pooled.map(({ name }) => name);
    const { dataset, survey } = await inGenomeOrder(context, input, { shardable: true });
    const ploidies = await ploidyOfSamples(context, dataset, survey);
    const groups = withChromosomes(pooled, ploidies);
    const draws = draw === undefined ? [allChromosomes(groups)] : equalDraws(groups, draw, repeats, context.seed);
    checkPhase(context, dataset, survey);
    checkPloidy(context, ploidies);
    checkPositions(context, dataset, survey, 'left out');
    checkGroups(context, groups, draw !== undefined);
    const described = groups.map(({ name, chromosomes }) => `${name} (${grouped(chromosomes.length)})`);
    context.say('Groups', `with their chromosomes: ${firstFew(described, 8)}`);
    if (draw !== undefined) {
      context.say('Drawn', `${counted(draw, 'chromosome')} from each group, ${counted(repeats, 'time')}`);
    }

    const byWidth = new Map(values.windowKb.map((windowKb) => [basePairs(windowKb), gridOf({ windowKb, stepKb })]));
    const grids = [...byWidth.values()].map((grid) => ({ ...grid, leastSnps: minSnps }));
    const setup: SharingSetup = { plan: dataset.plan, groupNames: names, draws, grids, listsWindows: perWindow };
    const windowFile = perWindow ? context.outputs.create(WINDOWS) : undefined;
    const windowTable = windowFile && new SectionedFile(context, windowFile);
    windowFile?.write(tableBytes([WINDOW_COLUMNS]));
    const totals = await countHaplotypes(context, survey, dataset.samples.length, setup, windowTable);
    const allSizes = totals.map(({ windows, byDraw }, size) => ({
      kilobases: kilobases(grids[size].width),
      windows,
      byGroup: names.map((_, focal) => sharingOf(byDraw, focal, names.length)),
    }));
    const sizes = usableSizes(context, allSizes, minSnps);
    describeSizes(context, sizes, names, draws[0].length / 2);

    writeSharingTables(context.outputs, sizes, names);
    const figures = [...matrixViews(sizes, names), ...sizeViews(sizes, names)];
    for (const figure of figures) await writeFigure(context, figure);
    return {
      facts: {
        snps: survey.snpCount,
        groups: groups.map(({ name, chromosomes }) => ({ group: name, chromosomes: chromosomes.length })),
        window_sizes: sizes.map(({ kilobases, windows, byGroup }) => ({
          window_kb: kilobases,
          windows,
          private: byGroup.map((sharing, focal) => ({
            group: names[focal],
            by_type: definedOrNull(sharing.private.byType),
            by_copy: definedOrNull(sharing.private.byCopy),
          })),
        })),
      },
      views: [...figures, privateView(sizes, names)],
    };
  },
});
