import { sampleTable } from '../../core/genotypes/sample-table.ts';
import type { Method } from '../../core/references.ts';
import { counted, grouped, listed, percent, rounded } from '../../core/text/phrases.ts';
import type { ScatterView } from '../../figures/model.ts';
import { defineTable, defineTableFile } from '../../framework/table.ts';
import type { Headline, ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { describeP, SIGNIFICANT } from '../../steps/populations/permutations.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import {
  checkManyFlagged,
  describeTested,
  fdrMethod,
  sayTested,
  writeSnpLists,
} from '../../steps/selection/present.ts';
import type { Gea, GeaOptions } from './analyse.ts';
import { ASSOCIATIONS, type associationWriter } from './associations.ts';
import type { Design } from './design.ts';
import type { Rda } from './rda.ts';

/** For a note, and for a warning. */
const [FEW_PLACES, TOO_FEW_PLACES] = [10, 5];
/** Of a variable. Where the factors explain more, LFMM has little left to test. */
const MOST_EXPLAINED = 0.8;

const withRda = ({ method }: Pick<GeaOptions, 'method'>): boolean => method.includes('rda');

const AXES = defineTableFile(
  { ending: '.rda.tsv', about: 'the axes of the RDA', when: withRda },
  { axis: 'Axis', eigenvalue: { title: 'Eigenvalue', decimals: 2 } },
);
const LFMM = defineTable({
  variable: 'Variable',
  flagged: 'Flagged SNPs',
  inflation: { title: 'Inflation', decimals: 2 },
  explained: { title: 'Share that the factors explain', decimals: 2 },
});
const CANDIDATES: Output = {
  ending: '.gea-candidates.txt',
  kind: 'other',
  about: 'the SNPs that any test flags, for --extract',
};

export const GEA_OUTPUTS = [
  ASSOCIATIONS,
  AXES,
  CANDIDATES,
  { ...figureOutput('biplot', 'the samples and the variables on the axes of the RDA'), when: withRda },
  figureOutput('gea-<test>', 'a Manhattan plot for each test'),
  figureOutput('gea-qq', 'the QQ plot of the p-values'),
  figureOutput('gea-p-<test>', 'the histogram of the p-values of each test'),
];

/** What is permuted, in one word and for a reader. */
function unitsOf({ places, groups, dataset }: Design): { word: string; phrase: string } {
  if (places.length === groups.length) return { word: 'populations', phrase: `the ${places.length} populations` };
  const word = places.length === dataset.samples.length ? 'samples' : 'places';
  const among = groups.length > 1 ? `, within and among ${groups.length} populations` : '';
  return { word, phrase: `the ${grouped(places.length)} ${word}${among}` };
}

function biplot({ design, tested, options }: Gea, { scores, correlations, eigenvalues }: Rda): ScatterView {
  const table = sampleTable(design.dataset);
  const [labels, size] = [table.labels(), table.names.length];
  const axisLabels = eigenvalues.map(
    (value, axis) => `RDA${axis + 1} (${percent(value / tested.genotypes.file.snpCount)})`,
  );
  const isAlone = scores.length === 1;
  const columns = isAlone ? [design.units[0].map((entry) => entry * Math.sqrt(size - 1)), ...scores] : scores;
  const reach = Math.min(
    ...scores.slice(0, 2).map((axis) => axis.reduce((far, score) => Math.max(far, Math.abs(score)), 0)),
  );
  const caption = isAlone
    ? 'Each point is a sample: its value of the variable, against the genotypes that go with it.'
    : 'Each point is a sample, placed by its genotypes. An arrow points to where its variable is high, and is long where that follows these two axes.';
  const given =
    options.givenAxes > 0 ? `, and ${counted(options.givenAxes, 'principal component')} had been taken out` : '';
  return {
    kind: 'scatter',
    id: 'biplot',
    title: 'Redundancy analysis',
    caption: `${caption} Shares are of all genetic variance${given}.`,
    axisLabels: isAlone ? [`${design.titles[0]} (standardised)`, ...axisLabels] : axisLabels,
    points: table.names.map((name, sample) => ({
      name,
      group: labels[sample] ?? null,
      coordinates: columns.map((column) => Number(column[sample].toPrecision(5))),
    })),
    arrows: isAlone
      ? undefined
      : design.titles.map((name, variable) => ({
          name,
          coordinates: correlations.map((axis) => reach * axis[variable]),
        })),
  };
}

function checkPower(context: ToolContext, { design, rda, lfmm, options, flags }: Gea): void {
  const tests = [
    ...(rda ? [{ name: 'RDA', share: rda.flagged / flags.length }] : []),
    ...(lfmm?.tests ?? []).map(({ variable, flagged }) => ({
      name: `LFMM of ${variable}`,
      share: flagged / flags.length,
    })),
  ];
  checkManyFlagged(context, tests, 'Look at the QQ plot, and allow for more structure with --given-axes or --factors.');
  if (design.places.length < FEW_PLACES) {
    context.check({
      code: 'few-places',
      level: design.places.length < TOO_FEW_PLACES ? 'warning' : 'note',
      seen: `The variables were measured at only ${design.places.length} places.`,
      effect: 'Drift then follows a variable by chance at many SNPs, and flagged SNPs are weak candidates.',
    });
  }
  const followers = (lfmm?.tests ?? []).filter(({ explained }) => explained > MOST_EXPLAINED);
  if (followers.length > 0) {
    context.check({
      code: 'follows-structure',
      level: 'warning',
      title: 'A variable follows structure',
      seen: `The latent factors explain ${listed(followers.map(({ variable, explained }) => `${percent(explained)} of ${variable}`))}.`,
      effect: 'LFMM then has little power, and RDA cannot tell selection from shared history.',
    });
  } else if (rda && (rda.p ?? 1) <= SIGNIFICANT && options.givenAxes === 0) {
    context.check({
      code: 'follows-structure',
      level: 'note',
      title: 'Structure was not taken out',
      seen: 'The RDA is significant, and no structure was taken out of it.',
      effect: 'Isolation by distance gives that too, wherever the variables change across the map.',
      advice: 'See whether it stays with --given-axes.',
    });
  }
}

function methods({ design, tested, rda, lfmm, options }: Gea, seed: number): Method[] {
  const { givenAxes, permutations, fdr, factors } = options;
  const samples = `${counted(design.dataset.samples.length, 'sample')}${design.lacking > 0 ? ` (${design.lacking} more lacked a value)` : ''}`;
  const texts: Method[] = [
    {
      text: `Associations with ${listed(design.titles)} were sought in ${samples}, among ${describeTested(tested)}; variables were standardised, and a missing call was replaced by its SNP's mean.`,
      citations: [],
    },
  ];
  if (rda) {
    const kind =
      givenAxes > 0
        ? `A partial redundancy analysis, given ${counted(givenAxes, 'principal component')},`
        : 'A redundancy analysis';
    const some =
      rda.permutedSnps < tested.genotypes.file.snpCount ? `, on ${grouped(rda.permutedSnps)} evenly spaced SNPs` : '';
    const test =
      permutations > 0
        ? ` and tested with ${counted(permutations, 'permutation')} of ${unitsOf(design).phrase}${some} (seed ${seed})`
        : '';
    texts.push({
      text: `${kind} was fitted to the scaled genotypes${test}, and each SNP was tested by the robust Mahalanobis distance of its loadings (genomic inflation factor ${rounded(rda.inflation, 3)}).`,
      citations: ['capblancq2018'],
    });
  }
  if (lfmm) {
    const chosen = factors === 'auto' ? ', a number guided by the Tracy-Widom test,' : '';
    texts.push({
      text: `Each variable was tested in a latent factor mixed model (LFMM 2) with ${counted(lfmm.factors, 'factor')}${chosen} and genomic control.`,
      citations: ['caye2019'],
    });
  }
  return [...texts, fdrMethod(fdr, (lfmm?.tests.length ?? 0) + Number(rda !== undefined) > 1 ? ' in each test' : '')];
}

export async function presentGea(
  context: ToolContext,
  result: Gea,
  written: ReturnType<typeof associationWriter>,
): Promise<ToolResult> {
  const { design, tested, rda, lfmm, flags, options } = result;
  const candidates = flags.filter((methods) => methods > 0).length;
  const both = rda && lfmm ? flags.filter((methods) => methods === 2).length : null;
  const headlines: Headline[] = [];
  sayTested(context, tested);
  context.say('Variables', `${listed(design.titles)}, at ${counted(design.places.length, 'place')}`);
  if (rda) {
    const test = rda.p === null ? '' : `${describeP(rda.p)} by permuting ${unitsOf(design).phrase}`;
    context.say(
      'RDA',
      `R² ${rounded(rda.r2, 3)} (adjusted ${rounded(rda.adjustedR2, 3)}), F ${rounded(rda.f, 3)}${test}`,
    );
    headlines.push(
      { label: 'Adjusted R² of the RDA', value: rda.adjustedR2, decimals: 3 },
      { label: 'p of the RDA', value: rda.p, decimals: 3 },
    );
  }
  const counts = [
    rda && `${grouped(rda.flagged)} by RDA`,
    lfmm &&
      `${grouped(candidates - (rda?.flagged ?? 0) + (both ?? 0))} by LFMM with ${counted(lfmm.factors, 'factor')}`,
    both !== null && `${grouped(both)} by both`,
  ];
  context.say('Flagged SNPs', `${counts.filter(Boolean).join(', ')}, at a false discovery rate of ${options.fdr}`);
  checkPower(context, result);

  const axes = (rda?.eigenvalues ?? []).map((eigenvalue, axis) => ({ axis: axis + 1, eigenvalue }));
  if (rda) AXES.write(context.outputs, axes);
  writeSnpLists(context, tested, (snp) => flags[snp] > 0, { flagged: CANDIDATES });
  const figures = [...(rda ? [biplot(result, rda)] : []), ...written.figures()];
  for (const figure of figures) await writeFigure(context, figure);
  return {
    facts: {
      tested: flags.length,
      variables: design.titles,
      places: design.places.length,
      candidates,
      flagged_by_both: both,
      rda: rda
        ? {
            r2: rda.r2,
            adjusted_r2: rda.adjustedR2,
            f: rda.f,
            p: rda.p,
            permuted: unitsOf(design).word,
            eigenvalues: rda.eigenvalues,
            inflation: rda.inflation,
            flagged: rda.flagged,
            beyond_3_sd: rda.beyondThreeSd,
          }
        : null,
      lfmm: lfmm ? { factors: lfmm.factors, variables: LFMM.json(lfmm.tests) } : null,
    },
    views: [
      ...figures,
      ...(lfmm ? [LFMM.view({ id: 'gea.lfmm', title: 'LFMM of each variable' }, lfmm.tests)] : []),
      ...(rda ? [AXES.view({ id: 'gea.axes', title: 'Axes of the RDA', secondary: true }, axes)] : []),
      ...written.tables(),
    ],
    methods: methods(result, context.seed),
    headlines: [...headlines, { label: 'SNPs that go with the environment', value: candidates, decimals: 0 }],
  };
}
