import { max, quantile, sum } from 'd3-array';
import { membersOf, populationOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { counted, firstFew, percent, percentShares } from '../../core/text/phrases.ts';
import type { BarsView, CurvesView, ScatterView, TableView } from '../../figures/model.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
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
import { checkUsable, describeUsable, sayUsable } from '../../steps/structure/present.ts';
import type { UsableSnps } from '../../steps/structure/usable-snps.ts';
import { type Dapc, type Discrimination, STARTS } from './analyse.ts';

type Search = NonNullable<Dapc['search']>;

/** Of the samples, by which reassignment may exceed leave-one-out success before the plot misleads. */
const OVERFIT = 0.15;
/** Times the distance of a group's farthest member. */
const FAR = 1.5;
const SMALL_GROUP = 5;

const SAMPLES = defineTableFile(
  {
    ending: '.dapc.tsv',
    about: "each sample's group and coordinates",
    help: (names) => `${names} ld1 … distance, and with --find the group that was found`,
  },
  { sample: COLUMN.sample, pop: COLUMN.pop, assigned: 'Assigned to', left_out: 'When left out' },
);
const AXES = defineTableFile(
  { ending: '.dapc-axes.tsv', about: 'the variance between groups over that within, on each axis' },
  { axis: 'Axis', eigenvalue: { title: 'Eigenvalue', decimals: 2 } },
);
const MEMBERSHIP = defineTableFile(
  { ending: '.dapc-membership.tsv', about: 'the probability of each group, as fitted and with the sample left out' },
  {
    sample: COLUMN.sample,
    group: 'Group',
    share: { title: 'Probability', decimals: 3 },
    left_out: { title: 'When left out', decimals: 3 },
  },
);
const BIC = defineTableFile(
  { ending: '.dapc-bic.tsv', about: 'the BIC of each number of groups', help: (names) => `${names}, with --find` },
  { k: 'Groups (K)', bic: { title: 'BIC', decimals: 1 } },
);
const SUCCESS = successFile('dapc');

type Finding = { find?: string };
const UNLESS_ONE_GROUP: Output[] = [
  SAMPLES,
  AXES,
  MEMBERSHIP,
  SUCCESS,
  figureOutput('dapc', 'the samples on the first two axes'),
  figureOutput('dapc-membership', 'the membership of each sample when it is left out'),
];
export const DAPC_OUTPUTS: Output<Finding>[] = [
  ...UNLESS_ONE_GROUP.map((output) => ({ ...output, when: 'data' as const })),
  ...[BIC, figureOutput('dapc-bic', 'the BIC against the number of groups, with --find')].map((output) => ({
    ...output,
    when: ({ find }: Finding) => find !== undefined,
  })),
];

function checkSearch(context: ToolContext, { tried, best }: Search): void {
  const [first, last] = [tried[0].k, tried[tried.length - 1].k];
  if (tried.length > 1 && (best.k === last || (best.k === first && first > 1))) {
    context.check({
      code: 'k-unclear',
      level: 'warning',
      seen: `The BIC is least at K = ${best.k}, an end of the range that was tried.`,
      effect: 'The best number of groups may lie beyond it.',
      advice: 'Give --find a wider range.',
    });
  }
  context.check({
    code: 'found-groups',
    level: 'note',
    title: 'Groups found in the data',
    seen:
      best.k === 1
        ? 'The BIC is least for one group, the low end of its range, so there is nothing to discriminate.'
        : 'The groups were found in these same genotypes, so their separation and leave-one-out success do not show that they are real.',
    effect: 'The BIC also overlooks groups that differ little.',
    advice: 'Compare with peas pca and peas ancestry, or fix the number, as with --find 3.',
  });
}

function checkSmallGroups(context: ToolContext, { groups, success }: Discrimination): void {
  const sizes = success.counts.map((row) => sum(row));
  const small = groups.names.flatMap((name, at) => (sizes[at] < SMALL_GROUP ? [`${name} (${sizes[at]})`] : []));
  if (small.length === 0) return;
  context.check({
    code: 'small-samples',
    level: 'warning',
    seen: `There are fewer than ${SMALL_GROUP} samples of ${firstFew(small)}.`,
    effect: 'So small a group may get no component of its own, and then loses its samples although it is distinct.',
    advice: 'peas assign does better with few samples.',
  });
}

function checkOverfit(context: ToolContext, { reassigned, success, components, groups }: Discrimination): void {
  if (reassigned.right - success.right <= OVERFIT * success.samples) return;
  const usual = groups.names.length - 1;
  context.check({
    code: 'overfitted',
    level: components > usual ? 'warning' : 'note',
    title: 'The plot flatters the groups',
    seen: `With ${counted(components, 'component')}, ${percent(reassigned.right / success.samples)} of the samples go to their own group, but only ${percent(success.right / success.samples)} when each is left out.`,
    effect: 'The plot shows more separation than there is. Report the leave-one-out success.',
    ...(components > usual && { advice: `Give --axes ${usual}.`, remedy: { set: { axes: usual } } }),
  });
}

/** Projected samples lie nearer to the centre than fitted ones, so they are held against members that were left out. */
function farSamples({ groups, unseen }: Discrimination): number[] {
  const distances = membersOf(groups).map((members, group) =>
    members.flatMap((member) => (unseen[member]?.group === group ? [unseen[member].distance] : [])),
  );
  const usual = quantile(distances.flat(), 0.95) ?? Number.POSITIVE_INFINITY;
  const limits = distances.map((own) => FAR * Math.max(usual, max(own) ?? 0));
  const unknown = unseen.flatMap((each, sample) =>
    each && groups.ofSample[sample] === UNLABELLED ? [{ sample, ...each }] : [],
  );
  // Strangers from a near population lie only a little too far, but far more of them do so than chance allows.
  const beyond = unknown.filter(({ distance }) => distance > usual);
  const expected = unknown.length * (0.05 + 1 / (distances.flat().length + 1));
  const far =
    beyond.length > 3 * (1 + expected) ? beyond : unknown.filter(({ distance, group }) => distance > limits[group]);
  return far.map(({ sample }) => sample);
}

function figuresOf(
  { samples, populations }: UsableSnps,
  found: Discrimination,
  isFound: boolean,
): [ScatterView, BarsView] {
  const { groups, eigenvalues, coordinates, unseen, components, success } = found;
  const shares = percentShares(eigenvalues.map((value) => value / sum(eigenvalues) || 0));
  const labelOf = (sample: number): string | null => populationOf(isFound ? groups : populations, sample) ?? null;
  const placed = unseen.flatMap((membership, sample) =>
    membership ? [{ sample, name: samples[sample].name, group: labelOf(sample), membership }] : [],
  );
  const hasOneAxis = eigenvalues.length === 1;
  const rank = (sample: number): number =>
    groups.ofSample[sample] === UNLABELLED
      ? groups.names.length + 1 + populations.ofSample[sample]
      : groups.ofSample[sample];
  const verdict = isFound
    ? 'The groups were found by k-means in the same data.'
    : `Left out in turn, ${percent(success.right / success.samples)} of the samples go to their own population, and ${percent(success.chance)} would by chance.`;
  return [
    {
      kind: 'scatter',
      id: 'dapc',
      title: 'Discriminant analysis of principal components',
      caption: `From ${counted(components, 'principal component')}. ${hasOneAxis ? 'There is one axis.' : 'Percentages are shares of the variance between groups.'} ${verdict}`,
      axisLabels: hasOneAxis
        ? ['LD1', 'Distance from its group when left out']
        : shares.map((share, axis) => `LD${axis + 1} (${share})`),
      points: placed.map(({ sample, name, group, membership }) => ({
        name,
        group,
        coordinates: [...(coordinates[sample] ?? []), ...(hasOneAxis ? [membership.distance] : [])],
      })),
    },
    {
      kind: 'bars',
      id: 'dapc-membership',
      title: 'Membership by DAPC',
      caption:
        'Each sample is placed by an analysis without it. This is not ancestry: a hybrid can be wholly of one group.',
      secondary: true,
      xLabel: 'Samples',
      yLabel: 'Probability',
      parts: groups.names,
      owners: isFound ? undefined : ownersOf(groups.names),
      bars: placed
        .toSorted((a, b) => rank(a.sample) - rank(b.sample))
        .map(({ name, group, membership }) => ({ name, group, values: membership.shares })),
    },
  ];
}

function groupsByLabel({ populations }: UsableSnps, { groups }: Discrimination): TableView {
  const table = defineTable({ pop: COLUMN.pop }).plus(groups.names.map((name) => [name, name]));
  const rows = membersOf(populations).map((members, at) => [
    populations.names[at],
    ...groups.names.map((_, group) => members.filter((member) => groups.ofSample[member] === group).length),
  ]);
  return table.view({ id: 'dapc.groups', title: 'The samples of each population in the groups that were found' }, rows);
}

function writeTables(
  { outputs }: ToolContext,
  { samples, populations }: UsableSnps,
  found: Discrimination,
  isFound: boolean,
): void {
  const { groups, eigenvalues, coordinates, fitted, unseen, success } = found;
  const table = SAMPLES.plus([
    ...eigenvalues.map((_, axis) => [`ld${axis + 1}`, `LD${axis + 1}`] as const),
    ['distance', 'Distance'],
    ...(isFound ? [['group', 'Group'] as const] : []),
  ]);
  const nameOf = (group = UNLABELLED): string | null => groups.names[group] ?? null;
  const isMember = (sample: number): boolean => groups.ofSample[sample] !== UNLABELLED;
  const rows = samples.map(({ name }, sample) => [
    name,
    populationOf(populations, sample) ?? null,
    nameOf(fitted[sample]?.group),
    isMember(sample) ? nameOf(unseen[sample]?.group) : null,
    ...(coordinates[sample] ?? eigenvalues.map(() => null)),
    unseen[sample]?.distance ?? null,
    ...(isFound ? [nameOf(groups.ofSample[sample])] : []),
  ]);
  outputs.write(SAMPLES, table.bytes(rows));
  AXES.write(
    outputs,
    eigenvalues.map((value, axis) => [axis + 1, value]),
  );
  const memberships = samples.flatMap(({ name }, sample) =>
    groups.names.map((group, at) => [
      name,
      group,
      fitted[sample]?.shares[at] ?? null,
      isMember(sample) ? (unseen[sample]?.shares[at] ?? null) : null,
    ]),
  );
  MEMBERSHIP.write(outputs, memberships);
  SUCCESS.write(outputs, successRows(groups.names, success));
}

function methodsOf({ usable, search, found }: Dapc): Method[] {
  const data = `the centred, unscaled genotypes at ${describeUsable(usable)}`;
  const methods: Method[] = [];
  if (search) {
    const { tried, best, seed } = search;
    const choice =
      tried.length > 1
        ? `; of K = ${tried[0].k} to ${tried.at(-1)?.k}, the BIC was least at ${best.k}`
        : `, with K fixed at ${best.k}`;
    const text = `Groups were sought by k-means (${STARTS} starts, seed ${seed}) on all principal components of ${data}${choice}.`;
    methods.push({ text, citations: ['jombart2010'] });
  }
  if (!found) return methods;
  const { groups, components, variance, success, fitted } = found;
  const isUsual = components === groups.names.length - 1;
  const projected = fitted.filter((each, sample) => each && groups.ofSample[sample] === UNLABELLED).length;
  methods.push(
    {
      text: `The ${groups.names.length} ${search ? 'groups' : 'populations'} were compared by discriminant analysis of principal components (DAPC)${search ? '' : ` of ${data}`}.`,
      citations: ['jombart2010'],
    },
    {
      text: `It used ${counted(components, 'component')} with ${percent(variance)} of the variance${isUsual ? ', one fewer than the groups' : ''}.`,
      citations: isUsual ? ['thia2023'] : [],
    },
    {
      text: `Each of the ${counted(success.samples, 'sample')} was assigned after refitting the components and the discriminant functions without it${search ? ', which does not test groups that come from the same data' : ''}.${projected > 0 ? ` ${counted(projected, 'further sample was', 'further samples were')} projected and assigned.` : ''}`,
      citations: [],
    },
  );
  return methods;
}

async function presentSearch(context: ToolContext, search: Search, isAlone: boolean): Promise<CurvesView> {
  const { tried, best } = search;
  context.say('Groups', tried.length > 1 ? `${best.k}, by the least BIC` : `${best.k}, as asked`);
  checkSearch(context, search);
  BIC.write(
    context.outputs,
    tried.map(({ k, bic }) => ({ k, bic })),
  );
  const curve: CurvesView = {
    kind: 'curves',
    id: 'dapc-bic',
    title: 'BIC of k-means',
    caption: 'The lower the BIC, the better that number of groups describes the samples.',
    secondary: !isAlone,
    xLabel: 'Number of groups (K)',
    yLabel: 'BIC',
    closeUp: true,
    marked: { x: best.k, label: 'least' },
    series: [{ name: 'BIC', points: tried.map(({ k, bic }) => [k, bic]) }],
  };
  await writeFigure(context, curve);
  return curve;
}

export async function presentDapc(context: ToolContext, dapc: Dapc): Promise<ToolResult> {
  const { usable, search, found } = dapc;
  sayUsable(context, 'Used', usable);
  const harm = {
    linked: 'A region of linked SNPs can then take a component for itself.',
    missing: 'Missing calls draw a sample towards the centre, and so towards the wrong group.',
    mostMissing: 0.1,
  };
  checkUsable(context, usable, harm, {});
  const curves = search ? [await presentSearch(context, search, !found)] : [];
  const methods = methodsOf(dapc);
  const facts = { snps_used: usable.file.snpCount, bic: search?.tried.map(({ k, bic }) => ({ k, bic })) ?? null };
  const groupCount = [{ label: 'Groups found', value: search?.best.k ?? null, decimals: 0 }];
  if (!found) return { facts: { ...facts, groups: [] }, views: curves, methods, headlines: groupCount };

  const { groups, components, variance, eigenvalues, success, reassigned, unseen } = found;
  const isFound = search !== undefined;
  context.say('Components', `${components}, with ${percent(variance)} of the variance`);
  context.say('Leave-one-out', `right for ${describeSuccess(success)}`);
  sayUnknowns(context, usable.samples, groups, unseen);
  if (!isFound) checkChance(context, success);
  checkSmallGroups(context, found);
  checkOverfit(context, found);
  const far = farSamples(found).map((sample) => usable.samples[sample].name);
  if (far.length > 0) {
    context.check({
      code: 'no-source',
      level: 'warning',
      title: 'Samples that fit no source',
      seen: `${counted(far.length, 'sample lies', 'samples lie')} farther from the assigned group than members usually do: ${firstFew(far)}.`,
      effect: 'A DAPC assigns every sample, even a hybrid or one from a population that was not sampled.',
      advice: 'peas assign tests whether a source fits.',
    });
  }
  writeTables(context, usable, found, isFound);
  const figures = figuresOf(usable, found, isFound);
  for (const figure of figures) await writeFigure(context, figure);
  const tables = [{ ...successTable('dapc', groups.names, success), secondary: isFound }];
  return {
    facts: {
      ...facts,
      groups: groups.names,
      components,
      eigenvalues,
      leave_one_out: successFacts(success),
      reassigned: reassigned.right,
      far,
    },
    views: [...(isFound ? [groupsByLabel(usable, found)] : []), ...tables, ...figures, ...curves],
    methods,
    headlines: isFound ? groupCount : successHeadlines(success),
  };
}
