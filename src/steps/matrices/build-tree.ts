import { runError, usageError } from '../../core/errors.ts';
import type { DistanceMatrix, Triangle } from '../../core/matrices/triangle.ts';
import type { Method } from '../../core/references.ts';
import { counted, firstFew, grouped, quoted } from '../../core/text/phrases.ts';
import { MAX_TIPS } from '../../core/trees/neighbour-joining.kernel.ts';
import { branchParting, rootAbove } from '../../core/trees/rooting.ts';
import type { Tree } from '../../core/trees/tree.ts';
import type { View } from '../../figures/model.ts';
import type { Job } from '../../jobs/job.ts';
import type { Items } from '../../jobs/runner.ts';
import joinTask from './join-neighbours.task.ts';
import replicateTask, { type Replicate, type ReplicatePlan } from './matrix-replicate.task.ts';

export const FEWEST_TIPS = 3;
/** Up to here a tree takes less time than starting a worker for it. */
export const QUICK_TIPS = 1000;
const REPORT_MILLISECONDS = 200;

/** Makes every replicate in the threads, and hands them over in order. */
export type ReplicateSource = (plan: ReplicatePlan, take: (replicate: Replicate | null) => void) => Promise<void>;

/** For replicates whose distances are known already. */
export function givenReplicates(job: Job, triangles: Items<Triangle>): ReplicateSource {
  return (plan, take) =>
    job.runner.map({ ...replicateTask, quick: plan.size <= QUICK_TIPS }, plan, triangles, take, {
      label: 'Bootstrap trees',
    });
}

export function checkTipCount(count: number, advice: string): void {
  if (count <= MAX_TIPS) return;
  throw runError(`A tree can have ${grouped(MAX_TIPS)} tips at most, and this would have ${grouped(count)}. ${advice}`);
}

export async function buildTree(job: Job, { names, distances }: DistanceMatrix): Promise<Tree> {
  const tree: Tree = { names, parents: [], lengths: [], rooted: false };
  const size = names.length;
  const clustersLeft = new Int32Array(new SharedArrayBuffer(4)).fill(size);
  // A cancel also fails the map, and is reported from there.
  const report = (): Promise<void> =>
    job.progress('Joining neighbours', 1 - (Atomics.load(clustersLeft, 0) / size) ** 2).catch(() => {});
  const reporting = setInterval(report, REPORT_MILLISECONDS);
  try {
    const task = { ...joinTask, quick: size <= QUICK_TIPS };
    await job.runner.map(
      task,
      { size, clustersLeft },
      [distances],
      (branches) => void Object.assign(tree, branches),
      {},
    );
  } finally {
    clearInterval(reporting);
  }
  return tree;
}

/** The tip of that name, or else the tips of the population of that name. */
export function outgroupTips(
  outgroup: string,
  names: readonly string[],
  groups?: readonly (string | null)[],
): number[] {
  const tips = names.includes(outgroup)
    ? [names.indexOf(outgroup)]
    : [...names.keys()].filter((tip) => groups?.[tip] === outgroup);
  if (tips.length === names.length) {
    throw usageError(`--outgroup: ${quoted(outgroup)} would be the whole tree.`, { parameter: 'outgroup' });
  }
  if (tips.length > 0) return tips;
  const populations = [...new Set(groups)].filter((group) => group !== null);
  const others = populations.length > 0 ? `, and the populations ${firstFew(populations, 5)}` : '';
  const problem = `--outgroup: ${quoted(outgroup)} is not in the tree. Its tips are ${firstFew(names, 5)}${others}.`;
  throw usageError(problem, { parameter: 'outgroup' });
}

export function rootOnOutgroup(job: Job, tree: Tree, outgroup: string, groups?: readonly (string | null)[]): Tree {
  const { node, misplaced } = branchParting(tree, outgroupTips(outgroup, tree.names, groups));
  if (misplaced > 0) {
    job.check({
      code: 'outgroup',
      level: 'warning',
      seen: `The samples of ${outgroup} are not one clade.`,
      effect: `The root is on the branch that parts them best from the rest, with ${counted(misplaced, 'sample')} on the wrong side.`,
    });
  }
  return rootAbove(tree, node);
}

export function describeTree({ rooted, support }: Tree): string {
  const kind = `Neighbour-joining, ${rooted ? 'rooted on the outgroup' : 'unrooted'}.`;
  return support ? `${kind} Numbers are bootstrap support in per cent.` : kind;
}

/** From the trees themselves: an outgroup that is a sample roots only that of individuals. */
export function treeMethods(tips: string, views: View[], outgroup?: string): Method[] {
  const trees = views.flatMap((view) => (view.kind === 'tree' ? [view.tree] : []));
  if (trees.length === 0) return [];
  const [subject, was] = trees.length > 1 ? ['Trees', 'were'] : ['The tree', 'was'];
  const root = trees.every(({ rooted }) => rooted) ? `rooted on ${outgroup}` : 'left unrooted';
  const hasSupport = trees.some(({ support }) => support?.some((value) => value !== null));
  const support = hasSupport ? '; support is the percentage of replicate trees that contain a split' : '';
  const text = `${subject} of ${tips} ${was} built by neighbour-joining and ${root}${support}.`;
  return [{ text, citations: ['saitou1987'] }];
}
