import { mean, sort } from 'd3-array';
import { SEGREGATING } from '../../core/genotypes/frequency-screen.ts';
import type { Method } from '../../core/references.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted, firstFew, percent, rounded } from '../../core/text/phrases.ts';
import type { GenomeView } from '../../figures/model.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { checkSingletons } from '../../steps/checks/frequencies.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { describeWindows, inWindows, WINDOW_COLUMNS } from '../../steps/windows/parameters.ts';
import { type Diversity, type DiversityOptions, MOST_DRAWN } from './analyse.ts';
import { presentRichness, RICHNESS_COLUMNS, RICHNESS_OUTPUTS } from './present-richness.ts';

const MOST_PAIRS_LISTED = 5000;
const MANY_THIRD_ALLELES = 0.02;
const PER_TEXT = { base: 'per base', snp: 'per SNP' };

const { pop, pop1, pop2 } = COLUMN;
const [sites, differences, comparisons, per] = ['Sites', 'Differences', 'Comparisons', 'Per'];
const WITHIN = {
  sites,
  segregating: 'Segregating sites',
  differences,
  comparisons,
  pi: { title: 'π', decimals: 5 },
  theta_w: { title: "Watterson's θ", decimals: 2 },
  tajima_d: { title: "Tajima's D", decimals: 2 },
  per,
  theta_pi: { title: 'θ from π', decimals: 2 },
};
const BETWEEN = { sites, differences, comparisons, dxy: { title: 'dxy', decimals: 5 }, per };
const large = 'A larger --window-kb makes it smaller.';
export const WINDOW_TABLES = {
  pi: defineTableFile(
    { ending: '.pi.tsv', about: "π, θ and Tajima's D in each window", large },
    { pop, ...WINDOW_COLUMNS, ...WITHIN },
  ),
  dxy: defineTableFile(
    { ending: '.dxy.tsv', about: 'dxy in each window', large, when: 'data' },
    { pop1, pop2, ...WINDOW_COLUMNS, ...BETWEEN },
  ),
};
const FIXED = defineTableFile(
  { ending: '.fixed.tsv', about: 'fixed differences of each pair', when: 'data' },
  { pop1, pop2, snps: 'Sites called in both', fixed: 'Fixed differences' },
);
export const DIVERSITY_OUTPUTS = [
  ...Object.values(WINDOW_TABLES),
  FIXED,
  ...RICHNESS_OUTPUTS,
  figureOutput('pi.<pop>', `π along the genome, for the first ${MOST_DRAWN} populations`),
  figureOutput('tajima-d.<pop>', "Tajima's D likewise"),
  figureOutput('dxy.<pop1>-<pop2>', `dxy likewise, for the first ${MOST_DRAWN} pairs`),
];

function describeScale(job: ToolContext, { scale, survey, snpCount: used }: Diversity): void {
  const { bases, regions, listedBases } = scale;
  const { snpCount, invariantSites, withoutPosition } = survey;
  if (regions && bases !== undefined) {
    job.say('Callable', `${counted(bases, 'base')} on ${counted(regions.size, 'chromosome')}`);
    if (listedBases !== undefined) {
      job.check({
        code: 'callable-length',
        level: 'warning',
        seen: `${percent(1 - bases / listedBases)} of the callable bases are on chromosomes without a row in the data, and were left out.`,
        effect: 'If those were read and have no SNP, π and dxy of the whole genome are too high.',
        advice: `In that case give --callable ${listedBases}.`,
      });
    }
    job.say('Left out', `${counted(snpCount - used, 'site')} outside --callable`);
    return;
  }
  if (bases !== undefined) {
    const windows = scale.windows === 'snp' ? '. Windows stay per SNP; a BED file would give theirs per base' : '';
    job.say('Callable', `${counted(bases, 'base')}, for the whole genome${windows}`);
  } else if (scale.whole === 'base')
    job.say('Scale', `per base, since ${percent(invariantSites / snpCount)} of the rows are invariant sites`);
  else {
    job.check({
      code: 'snps-only',
      level: 'note',
      seen: 'The data holds SNPs, and not the invariant sites between them, so π and dxy are per SNP.',
      effect: 'They are far above values per base, and can be compared only within this set of SNPs.',
      advice: 'For values per base, use a VCF of all sites, or give --callable.',
    });
  }
  if (withoutPosition === 0) return;
  const seen =
    withoutPosition === snpCount
      ? 'The SNPs have no positions.'
      : `${counted(withoutPosition, 'SNP has', 'SNPs have')} no position.`;
  job.check({
    code: 'no-positions',
    level: 'warning',
    seen,
    effect: 'They are in no window, and count only in the rows for ALL.',
  });
}

function checkTotals(context: ToolContext, { within, screen, survey, scale }: Diversity): void {
  const { manyAlleles = 0, multiallelic = 0 } = survey.tally;
  const share = (manyAlleles + multiallelic) / (manyAlleles + screen[SEGREGATING]);
  if (scale.whole === 'base' && share > MANY_THIRD_ALLELES) {
    context.check({
      code: 'third-alleles',
      level: 'warning',
      seen: `${counted(manyAlleles + multiallelic, 'site has', 'sites have')} more than two alleles: ${percent(Math.min(1, share))} of those that vary.`,
      effect:
        'They are left out or cut to two alleles, so π, θ and dxy are too low by about that share or somewhat more.',
      advice: 'State that beside the values, or use a program that counts every allele.',
    });
  }
  const names = within.map((row) => row.pop);
  const uncalled = names.filter((_, at) => Number.isNaN(within[at].pi));
  if (uncalled.length > 0) {
    context.check({
      code: 'small-samples',
      level: 'warning',
      seen: `No site has two called alleles in ${firstFew(uncalled)}, so π is NA there.`,
    });
  }
  checkSingletons(context, screen, "Tajima's D and π per SNP are then too high, and Watterson's θ too low.");
}

/** Such as "is highest in YRI (0.31) and lowest in CEU (0.29)". Undefined where no value is defined. */
function describeExtremes(values: [place: string, value: number][]): string | undefined {
  const order = sort(
    values.filter(([, value]) => !Number.isNaN(value)),
    ([, value]) => value,
  );
  if (order.length === 0) return undefined;
  const [[low, lowest], [high, highest]] = [order[0], order[order.length - 1]];
  if (lowest === highest) return `is ${rounded(lowest)} ${order.length === 1 ? low : 'throughout'}`;
  return `is highest ${high} (${rounded(highest)}) and lowest ${low} (${rounded(lowest)})`;
}

function trackViews({ tracks, within, between, scale }: Diversity, windowKb: number): GenomeView[] {
  const fileName = fileNamer();
  const draw = (
    statistic: keyof typeof tracks,
    title: string,
    yLabel: string,
    subjects: readonly string[][],
  ): GenomeView[] =>
    subjects.slice(0, MOST_DRAWN).flatMap(
      (names, index) =>
        tracks[statistic][index].view({
          id: `${statistic}.${fileName(names.join('-'))}`,
          title: `${title} ${names.join(' and ')}, in windows of ${windowKb} kb`,
          yLabel,
          secondary: statistic !== 'pi' || index > 0,
        }) ?? [],
    );
  const singly = within.map((row) => [row.pop]);
  return [
    ...draw('pi', 'Diversity of', `π ${PER_TEXT[scale.windows]}`, singly),
    ...draw('tajima-d', "Tajima's D of", "Tajima's D", singly),
    ...draw(
      'dxy',
      'Divergence between',
      `dxy ${PER_TEXT[scale.windows]}`,
      between.slice(0, MOST_DRAWN).map((row) => [row.pop1, row.pop2]),
    ),
  ];
}

function method({ snpCount, between, scale, windowCount }: Diversity, options: DiversityOptions): Method {
  const measures = `Nucleotide diversity (π)${between.length > 0 ? ' and divergence (dxy) were' : ' was'}`;
  const callable = scale.bases === undefined ? '' : ` among ${counted(scale.bases, 'callable base')}`;
  const scope = `over all sites${windowCount > 0 ? ` and ${inWindows(options)}` : ''}`;
  return {
    text: `${measures} computed ${PER_TEXT[scale.whole]} from ${counted(snpCount, 'site')}${callable}, as differences over comparisons among the called alleles, with Watterson's θ and Tajima's D, ${scope}.`,
    citations: ['korunes2021', 'watterson1975', 'tajima1989'],
  };
}

export async function presentDiversity(
  context: ToolContext,
  result: Diversity,
  options: DiversityOptions,
): Promise<ToolResult> {
  const { within, between, windowCount } = result;
  const [{ whole }, unit] = [result.scale, PER_TEXT[result.scale.whole]];
  describeScale(context, result);
  checkTotals(context, result);
  describeWindows(context, options, windowCount);
  context.say('Diversity', `π ${unit} ${describeExtremes(within.map((row) => [`in ${row.pop}`, row.pi]))}.`);
  const divergence = describeExtremes(between.map((row) => [`between ${row.pop1} and ${row.pop2}`, row.dxy]));
  if (divergence) context.say('Divergence', `dxy ${unit} ${divergence}.`);
  if (between.length > 0) FIXED.write(context.outputs, between);
  const rich = await presentRichness(context, result.richness);
  const figures = trackViews(result, options.windowKb);
  for (const figure of figures) await writeFigure(context, figure);

  const listed = between.length <= MOST_PAIRS_LISTED ? between : [];
  const [pi, dxy, { samples, ...alleles }] = [`pi_per_${whole}`, `dxy_per_${whole}`, RICHNESS_COLUMNS];
  const { segregating, tajima_d } = WITHIN;
  const tables = [
    defineTable({
      pop,
      samples,
      segregating,
      [pi]: { ...WITHIN.pi, title: `π ${unit}` },
      tajima_d,
      richness: alleles.richness,
      private_rarefied: alleles.private_rarefied,
      private: alleles.private,
    }).view(
      { id: 'diversity.table', title: 'Diversity over all sites' },
      within.map((row, at) => ({ ...row, ...result.richness.rows[at], [pi]: row.pi })),
    ),
    defineTable({ pop1, pop2, [dxy]: { ...BETWEEN.dxy, title: `dxy ${unit}` } }).view(
      { id: 'dxy.table', title: 'Divergence over all sites', secondary: true },
      listed.map((row) => [row.pop1, row.pop2, row.dxy]),
    ),
    FIXED.view(
      {
        id: 'fixed.table',
        title: 'Fixed differences',
        caption: 'Sites at which two populations share no allele. Small samples show more by chance.',
        secondary: true,
      },
      listed,
    ),
  ];
  return {
    facts: {
      snps: result.snpCount,
      populations: within.map((row) => row.pop),
      windows: windowCount,
      per: whole,
      pi: defineTable({ pop, ...WITHIN }).json(within),
      dxy: defineTable({ pop1, pop2, ...BETWEEN }).json(listed),
      ...rich.facts,
      fixed: FIXED.json(listed),
    },
    views: [...tables.filter(({ rows }) => rows.length > 0), ...figures, ...rich.views.slice(1)],
    methods: [method(result, options), ...rich.methods],
    headlines: [
      { label: `Mean π ${unit}`, value: mean(within, (row) => row.pi) ?? null, decimals: 5 },
      { label: "Mean Tajima's D", value: mean(within, (row) => row.tajima_d) ?? null, decimals: 2 },
      ...rich.headlines,
    ],
  };
}
