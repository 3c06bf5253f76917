import { sum } from 'd3-array';
import { populationOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { qValues } from '../../core/resampling/permutation.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import type { BarsView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import {
  checkChance,
  describeSuccess,
  ownersOf,
  sayUnknowns,
  successFacts,
  successFile,
  successHeadlines,
  successRows,
  successTable,
} from '../../steps/assignment/present.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { type Assignments, describeSkipped, FALSE_ALARMS } from './analyse.ts';

const SURE = 0.99;
/** Of the sure assignments, five times what their posterior allows. */
const TOO_OFTEN_WRONG = 0.05;
/** With fewer members the test of fit can hardly reject. */
const SMALL_SOURCE = 10;
/** The false discovery rate at which a sample of unknown origin is in doubt. */
const DOUBT = 0.05;

const SAMPLES = defineTableFile(
  { ending: '.assign.tsv', about: 'the likeliest source of each sample, and whether it fits' },
  {
    sample: COLUMN.sample,
    pop: COLUMN.pop,
    assigned: 'Likeliest source',
    posterior: { title: 'Posterior', decimals: 3 },
    snps: COLUMN.snps,
    fit_p: { title: 'p-value of fit', decimals: 3 },
    fits: 'Fits',
  },
);
const LIKELIHOODS = defineTableFile(
  { ending: '.assign-likelihood.tsv', about: 'the log likelihood of each sample in each source' },
  {
    sample: COLUMN.sample,
    source: 'Source',
    loglik: { title: 'Log likelihood', decimals: 2 },
    below_best: { title: 'Below the likeliest', decimals: 2 },
  },
);
const SUCCESS = successFile('assign');

export const ASSIGN_OUTPUTS = [
  SAMPLES,
  LIKELIHOODS,
  SUCCESS,
  figureOutput('assign', 'the sources to which the samples were assigned'),
];

/** Strangers from a near population each pass the strict test, but together they fit too badly. */
function doubtfulOf({ samples, sources, placed }: Assignments): string[] {
  const tested = placed.flatMap((each, at) =>
    each && each.fitP !== null && sources.ofSample[at] === UNLABELLED ? [{ at, p: each.fitP, fits: each.fits }] : [],
  );
  const qs = qValues(tested.map(({ p }) => p));
  return tested.flatMap(({ at, fits }, row) => (fits && qs[row] < DOUBT ? samples[at].name : []));
}

function checkAssignments(
  context: ToolContext,
  { samples, sources, placed, success }: Assignments,
  doubtful: string[],
): void {
  checkChance(context, success);
  const isMember = (sample: number): boolean => sources.ofSample[sample] !== UNLABELLED;
  for (const ofMembers of [false, true]) {
    const names = samples.filter((_, at) => placed[at]?.fits === false && isMember(at) === ofMembers);
    if (names.length === 0) continue;
    context.check({
      code: 'no-source',
      level: ofMembers ? 'note' : 'warning',
      title: 'Samples that fit no source',
      seen: `Not even the likeliest source fits ${counted(names.length, 'sample')} of ${ofMembers ? 'known' : 'unknown'} origin: ${firstFew(names.map(({ name }) => name))}.`,
      effect:
        'Such a sample may be a hybrid, be badly called, or come from a population that was not sampled. Its posterior means nothing.',
    });
  }
  if (doubtful.length > 0) {
    context.check({
      code: 'no-source',
      level: 'warning',
      title: 'Samples that fit their source poorly',
      seen: `${counted(doubtful.length, 'sample of unknown origin passes', 'samples of unknown origin pass')} the strict test of fit, but not one at a false discovery rate of ${DOUBT}: ${firstFew(doubtful)}.`,
      effect: 'Such a sample may come from a near population that was not sampled, however high its posterior.',
    });
  }
  const sure = placed.flatMap((each, at) =>
    each && isMember(at) && each.shares[each.group] > SURE ? [each.group === sources.ofSample[at]] : [],
  );
  const wrong = sure.filter((isRight) => !isRight).length;
  if (wrong > Math.max(1, TOO_OFTEN_WRONG * sure.length)) {
    context.check({
      code: 'sure-but-wrong',
      level: 'note',
      title: 'Posteriors are too sure',
      seen: `Of ${counted(sure.length, 'sample')} of known origin with a posterior above ${SURE}, ${grouped(wrong)} went to another population.`,
      effect:
        'Unless they are migrants, the posteriors are too sure. Judge an assignment by the leave-one-out success.',
    });
  }
  const sizes = success.counts.map((row) => sum(row));
  const small = sources.names.flatMap((name, at) => (sizes[at] < SMALL_SOURCE ? [`${name} (${sizes[at]})`] : []));
  if (small.length > 0) {
    context.check({
      code: 'small-samples',
      level: 'note',
      seen: `There are fewer than ${SMALL_SOURCE} samples of ${firstFew(small)}.`,
      effect:
        'A small source loses its own samples to larger ones that are like it, and a stranger can pass its test of fit.',
    });
  }
}

function figureOf({ samples, populations, sources, placed, success }: Assignments): BarsView {
  const hasMisfits = placed.some((each) => each?.fits === false);
  const rank = (sample: number): number =>
    populations.ofSample[sample] === UNLABELLED ? populations.names.length : populations.ofSample[sample];
  const bars = placed
    .flatMap((each, sample) => (each ? [{ sample, ...each }] : []))
    .sort((a, b) => rank(a.sample) - rank(b.sample) || Number(b.fits) - Number(a.fits) || a.group - b.group)
    .map(({ sample, shares, fits }) => ({
      name: samples[sample].name,
      group: populationOf(populations, sample) ?? null,
      values: shares.map((share) => (fits ? share : 0)),
    }));
  return {
    kind: 'bars',
    id: 'assign',
    title: 'Assignment by likelihood',
    caption: `Each bar is a sample, which was left out of its own population${hasMisfits ? '; an empty one fits no source' : ''}. Of those of known origin, ${percent(success.right / success.samples)} go to their own, and ${percent(success.chance)} would by chance. This is not ancestry.`,
    xLabel: 'Samples',
    yLabel: 'Posterior probability',
    parts: sources.names,
    owners: ownersOf(sources.names),
    bars,
  };
}

function methodsOf({ sources, snps }: Assignments): Method[] {
  return [
    {
      text: `Samples were assigned to ${sources.names.length} source populations, with equal priors, by the likelihood of their genotypes at ${counted(snps.used, 'SNP')}, leaving each sample out of its own population.`,
      citations: ['rannala1997'],
    },
    {
      text: `A sample was taken to fit no source if the mean log frequency of its alleles in the likeliest one was lower than that of the members (one-sided t test at ${FALSE_ALARMS}, with Bonferroni's correction for the number of samples).`,
      citations: [],
    },
  ];
}

export async function presentAssignments(context: ToolContext, result: Assignments): Promise<ToolResult> {
  const { samples, populations, sources, snps, placed, success } = result;
  const skipped = describeSkipped(snps);
  context.say('Used', counted(snps.used, 'SNP') + (skipped && `; left out ${skipped}`));
  context.say('Leave-one-out', `right for ${describeSuccess(success)}`);
  sayUnknowns(context, samples, sources, placed);
  const doubtful = doubtfulOf(result);
  checkAssignments(context, result, doubtful);

  const rows = placed.map((each, sample) => ({
    sample: samples[sample].name,
    pop: populationOf(populations, sample) ?? null,
    assigned: each ? sources.names[each.group] : null,
    posterior: each?.shares[each.group] ?? null,
    snps: each?.calls ?? 0,
    fit_p: each?.fitP ?? null,
    fits: each && each.fitP !== null ? (each.fits ? 'yes' : 'no') : null,
  }));
  SAMPLES.write(context.outputs, rows);
  // In a large likelihood, six digits would round away the differences between sources.
  const likelihoods = placed.flatMap((each, sample) =>
    sources.names.map((source, at) => {
      const loglik = each?.logLikelihoods[at] ?? Number.NaN;
      return [samples[sample].name, source, loglik, each ? each.logLikelihoods[each.group] - loglik : null];
    }),
  );
  LIKELIHOODS.write(context.outputs, likelihoods);
  SUCCESS.write(context.outputs, successRows(sources.names, success));
  const figure = figureOf(result);
  await writeFigure(context, figure);
  const unknown = rows.filter((_, sample) => sources.ofSample[sample] === UNLABELLED);
  const misfits = rows.filter(({ fits }) => fits === 'no').map(({ sample }) => sample);
  return {
    facts: {
      snps_used: snps.used,
      sources: sources.names,
      leave_one_out: successFacts(success),
      placed: SAMPLES.json(unknown),
      no_source: misfits,
      doubtful,
    },
    views: [
      successTable('assign', sources.names, success),
      ...(unknown.length > 0
        ? [SAMPLES.view({ id: 'assign.placed', title: 'Samples of unknown origin' }, unknown)]
        : []),
      figure,
    ],
    methods: methodsOf(result),
    headlines: [
      ...successHeadlines(success),
      { label: 'Samples that fit no source', value: misfits.length, decimals: 0 },
    ],
  };
}
