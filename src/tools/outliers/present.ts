import type { Method } from '../../core/references.ts';
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import { snpLabels } from '../../core/text/snp-labels.ts';
import { codedColumns, formatColumns } from '../../core/text/table.kernel.ts';
import type { Figure } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { USUAL_PRUNING } from '../../steps/pruning/unlinked.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import {
  checkManyFlagged,
  describeTested,
  fdrMethod,
  sayTested,
  strongestSnps,
  writeSnpLists,
} from '../../steps/selection/present.ts';
import { countFlagged } from '../../steps/selection/significance.ts';
import { testedBlocks } from '../../steps/selection/tested-snps.ts';
import { manhattanPlot, pValueHistogram, quantilePlot, quantilePoints } from '../../steps/selection/views.ts';
import { checkAxesOfMissingCalls } from '../../steps/structure/present.ts';
import type { Outliers } from './analyse.ts';
import { LEAST_HETEROZYGOSITY } from './method.ts';

const NAMES = { pca: 'pcadapt', fst: 'OutFLANK' };
/** A test should be able to flag this share of the SNPs, were they all fixed differences. */
const FINDABLE_SHARE = 0.01;
const FEW_SAMPLES = 5;

const TABLE = defineTableFile(
  {
    ending: '.outliers.tsv',
    about: 'the tests of each SNP',
    help: (names) => `${names}, for each tested SNP; an outlier is flagged by every test that ran`,
    large: true,
  },
  {
    snp: COLUMN.snp,
    chrom: COLUMN.chrom,
    pos: COLUMN.pos,
    pca_stat: { title: 'D²', decimals: 1 },
    pca_p: 'pcadapt p',
    pca_q: 'pcadapt q',
    fst: { title: 'FST', decimals: 3 },
    fst_p: 'OutFLANK p',
    fst_q: 'OutFLANK q',
    outlier: 'Outlier',
  },
);
const LISTS = {
  flagged: { ending: '.outliers.txt', kind: 'other', about: 'the outliers, for --extract' },
  others: { ending: '.neutral.txt', kind: 'other', about: 'all other SNPs, tested or not, for --extract' },
} as const satisfies Record<string, Output>;

export const OUTLIER_OUTPUTS = [
  TABLE,
  LISTS.flagged,
  LISTS.others,
  figureOutput('outliers-<method>', 'a Manhattan plot for each test'),
  figureOutput('outliers-qq', 'the QQ plot of the p-values'),
  figureOutput('outliers-p-<method>', 'the histogram of the p-values of each test'),
];

function checkPower(context: ToolContext, { pca, fst, fdr }: Outliers): void {
  if (pca?.significant === 0) {
    context.check({
      code: 'no-structure',
      level: 'note',
      seen: 'No principal component stands above the noise, so pcadapt used the first.',
      effect: 'Its outliers then say little of local adaptation.',
    });
  } else if (pca?.significant && pca.significant > pca.axes) {
    context.say('Note', `More than ${pca.axes} axes pass the Tracy-Widom test. Give --axes to use more.`);
  }
  checkAxesOfMissingCalls(
    context,
    pca?.ofMissingCalls ?? [],
    'The SNPs that a batch lacks may then look like outliers.',
  );
  if (fst && fst.medianSize < FEW_SAMPLES) {
    context.check({
      code: 'small-samples',
      level: 'warning',
      seen: `Half or more of the populations have fewer than ${FEW_SAMPLES} samples.`,
      effect: 'Chance then hides the structure and widens FST, so that few outliers can be found.',
    });
  }
  if (fst && fst.leastP > fdr * FINDABLE_SHARE) {
    context.check({
      code: 'deep-drift',
      level: 'warning',
      title: 'Drift hides selection',
      seen: `With an FST of ${rounded(fst.meanFst, 2)} among ${fst.populations} populations, even a fixed difference has p = ${rounded(fst.leastP, 2)}.`,
      effect: 'OutFLANK can then flag next to nothing, and a lack of outliers is no sign that selection is absent.',
      advice: 'Test more populations, or those of one lineage.',
    });
  }
}

function methods({ tested, pca, fst, fdr }: Outliers): Method[] {
  const texts: Method[] = [];
  if (pca) {
    const { r2, windowKb } = USUAL_PRUNING;
    const among = tested.isPruned
      ? `, which were found from ${counted(tested.unlinked.file.snpCount, 'SNP')} pruned to r² of at most ${r2} within ${windowKb} kb`
      : '';
    texts.push({
      text: `Outliers among ${describeTested(tested)} were sought by the method of pcadapt, with ${counted(pca.axes, 'principal component')}${among}; the genomic inflation factor was ${rounded(pca.inflation, 3)}.`,
      citations: ['luu2017'],
    });
    if (pca.significant === pca.axes)
      texts.push({
        text: 'The components were those that passed the Tracy-Widom test at 0.01.',
        citations: ['patterson2006'],
      });
  }
  if (fst) {
    texts.push({
      text: `FST among ${fst.populations} populations was tested by the method of OutFLANK at the ${counted(fst.tested, 'SNP')} with an expected heterozygosity of at least ${LEAST_HETEROZYGOSITY}, trimming 5% from each tail (mean FST ${rounded(fst.meanFst, 3)}, ${rounded(fst.freedom, 3)} degrees of freedom).`,
      citations: ['whitlock2015'],
    });
  }
  return [...texts, fdrMethod(fdr, pca && fst ? ', and those that both tests flagged were taken as outliers' : '')];
}

export async function presentOutliers(context: ToolContext, result: Outliers): Promise<ToolResult> {
  const { tested, pca, fst, fdr } = result;
  const { snpCount } = tested.genotypes.file;
  const tests = (['pca', 'fst'] as const).flatMap((id) => {
    const test = result[id];
    return test ? [{ ...test, id, name: NAMES[id], flagged: countFlagged(test, fdr) }] : [];
  });
  const [first, last] = [tests[0], tests[tests.length - 1]];
  const flags = new Uint8Array(snpCount).map((_, snp) => Number(first.q[snp] < fdr && last.q[snp] < fdr));
  const isOutlier = (snp: number): boolean => flags[snp] === 1;
  const outliers = flags.reduce((count, flag) => count + flag, 0);

  sayTested(context, tested);
  const by = pca && fst ? 'both tests' : `${first.name} alone`;
  context.say('Outliers', `${counted(outliers, 'SNP')} flagged by ${by}, at a false discovery rate of ${fdr}`);
  if (pca) {
    const others = pca.counts.flatMap(({ axes, flagged }) =>
      axes === pca.axes ? [] : `${grouped(flagged)} with ${axes}`,
    );
    const own = `${grouped(first.flagged)} with ${counted(pca.axes, 'axis', 'axes')}`;
    context.say(NAMES.pca, `${own} (${others.join(', ')}); inflation ${rounded(pca.inflation, 3)}`);
  }
  if (fst) {
    const fit = `mean FST ${rounded(fst.meanFst, 3)}, ${rounded(fst.freedom, 3)} degrees of freedom`;
    context.say(NAMES.fst, `${grouped(last.flagged)} of ${grouped(fst.tested)}; ${fit}`);
  } else if (outliers > 0) {
    context.say('Note', 'pcadapt flags some SNPs even without selection. With populations, FST gives a second test.');
  }
  const shares = tests.map(({ name, flagged }) => ({ name, share: flagged / snpCount }));
  checkManyFlagged(context, shares, 'Look at the QQ plot, and test each lineage alone.');
  checkPower(context, result);

  const untested = pca && fst ? first.p : new Float64Array(snpCount).fill(Number.NaN);
  const columns = [pca, fst].flatMap((test) =>
    test ? [test.statistics, test.p, test.q] : [untested, untested, untested],
  );
  const [file, verdicts] = [TABLE.create(context.outputs), codedColumns(['no', 'yes'])];
  for (const { snps, first: from } of testedBlocks(tested)) {
    const end = from + snps.length;
    const own = [...columns.map((column) => column.subarray(from, end)), verdicts(flags.subarray(from, end))];
    file.write(formatColumns(snps.length, [...snpLabels(snps, ['chrom', 'pos']), ...own]));
    await context.progress('Listing the SNPs', end / snpCount);
  }
  writeSnpLists(context, tested, isOutlier, LISTS);

  const marking = { fdr, isMarked: isOutlier, marks: pca && fst ? 'both tests flag' : 'pass it' };
  const figures: Figure[] = [
    ...tests.map((test) => {
      const titles = { id: `outliers-${test.id}`, title: `Outliers by ${test.name}`, secondary: test !== first };
      return manhattanPlot(titles, tested, test, marking);
    }),
    quantilePlot(
      'outliers-qq',
      tests.flatMap(({ name, p }) => quantilePoints(name, p)),
    ),
    ...tests.map(({ id, name, p }) => pValueHistogram(`outliers-p-${id}`, name, p)),
  ];
  for (const figure of figures) await writeFigure(context, figure);
  const rows = strongestSnps(
    tested,
    first.q.map((q, snp) => Math.max(q, last.q[snp])),
  ).flatMap(({ snp, cells }) => (isOutlier(snp) ? [[...cells, ...columns.map((column) => column[snp]), 'yes']] : []));
  const strongest = TABLE.view({ id: 'outliers.table', title: 'The strongest outliers', secondary: true }, rows);
  return {
    facts: {
      tested: snpCount,
      outliers,
      inflation: pca?.inflation ?? null,
      pca: pca
        ? { axes: pca.axes, snps_for_axes: tested.unlinked.file.snpCount, flagged: first.flagged, by_axes: pca.counts }
        : null,
      fst: fst ? { tested: fst.tested, flagged: last.flagged, mean_fst: fst.meanFst, df: fst.freedom } : null,
    },
    views: [...figures, ...(rows.length > 0 ? [strongest] : [])],
    methods: methods(result),
    headlines: [
      { label: 'Outliers', value: outliers, decimals: 0 },
      ...tests.map(({ name, flagged }) => ({ label: `Flagged by ${name}`, value: flagged, decimals: 0 })),
    ],
  };
}
