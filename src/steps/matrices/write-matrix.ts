import {
  type DistanceMatrix,
  distanceAt,
  summariseTriangle,
  type TriangleSummary,
} from '../../core/matrices/triangle.ts';
import { type MatrixFormat, MEGA_NAMES, matrixHeader, PHYLIP_NAMES, textRanges } from '../../core/matrices/write.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { shortNames, writeNameKey } from '../../core/text/short-names.ts';
import { newickBytes } from '../../core/trees/newick.ts';
import { SplitCounter } from '../../core/trees/support.ts';
import type { Tree } from '../../core/trees/tree.ts';
import { inTreeOrder } from '../../figures/arrange.ts';
import type { HeatMapView, TreeView } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { buildTree, describeTree, FEWEST_TIPS, type ReplicateSource, rootOnOutgroup } from './build-tree.ts';
import textTask from './matrix-text.task.ts';
import { matrixFiles } from './outputs.ts';
import type { MatrixValues } from './parameters.ts';

export interface MeasuredMatrix extends DistanceMatrix {
  /** As in the file names, such as `fst-wc`. */
  measure: string;
  /** For people, such as "FST (Weir & Cockerham)". */
  label: string;
  kind: 'sample' | 'pop';
  /** The population of each name, where the names are samples. */
  groups?: (string | null)[];
  summary?: TriangleSummary;
  replicates?: ReplicateSource;
  /** The replicates give support, but no file. */
  dropsReplicates?: boolean;
}

export interface WrittenMatrix {
  /** Absent for more names than a picture can show. */
  heatMap?: HeatMapView;
  tree?: TreeView;
}

const MOST_HEAT_MAP_NAMES = 300;
const TARGETS = {
  meg: { program: 'MEGA', rules: MEGA_NAMES },
  phy: { program: 'PHYLIP', rules: PHYLIP_NAMES },
};

/** By run, then by format and kind: several measures share their short names and one entry in the key. */
const knownNames = new WeakMap<ToolContext['outputs'], Map<string, string[]>>();

function namesFor(context: ToolContext, format: MatrixFormat, { names, kind }: MeasuredMatrix): string[] {
  if (format === 'tsv') return names;
  const known = knownNames.get(context.outputs) ?? new Map<string, string[]>();
  knownNames.set(context.outputs, known);
  let shorts = known.get(format + kind);
  if (shorts) return shorts;
  const { program, rules } = TARGETS[format];
  shorts = shortNames(names, rules);
  known.set(format + kind, shorts);
  const key = writeNameKey(context, { target: program.toLowerCase(), kind, names, shorts });
  const changed = shorts.filter((short, index) => short !== names[index]).length;
  const what = counted(changed, kind === 'pop' ? 'population name' : 'sample name');
  if (key) context.say('Renamed', `${what} for ${program}; see ${key}`);
  return shorts;
}

async function writeFormat(context: ToolContext, format: MatrixFormat, measured: MeasuredMatrix): Promise<void> {
  const { measure, label, distances } = measured;
  const names = namesFor(context, format, measured);
  const file = context.outputs.create(matrixFiles(measure, label)[format]);
  file.write(matrixHeader(format, names, measure));
  const setup = { format, matrix: { names, distances } };
  await context.runner.map(textTask, setup, textRanges(names.length), (text) => file.write(text), {
    label: `Writing ${measure}.${format}`,
  });
}

/** Writes the replicates, and returns the tree with their support. */
async function writeReplicates(context: ToolContext, measured: MeasuredMatrix, tree?: Tree): Promise<Tree | undefined> {
  const { measure, label, names, replicates } = measured;
  if (!replicates) return tree;
  const counter = tree && new SplitCounter(tree);
  const phylipNames = measured.dropsReplicates ? undefined : namesFor(context, 'phy', measured);
  const plan = { size: names.length, phylipNames, tree: tree !== undefined };
  let file: OutputFile | undefined;
  let [total, unusable] = [0, 0];
  await replicates(plan, (replicate) => {
    total++;
    if (!replicate) unusable++;
    if (replicate?.parents) counter?.add(replicate.parents, replicate.lengths);
    if (!replicate?.text) return;
    file ??= context.outputs.create(matrixFiles(measure, label).replicates);
    for (const piece of replicate.text) file.write(piece);
  });
  if (unusable > 0) {
    context.check({
      code: 'undefined-distances',
      level: 'warning',
      seen: `${measure}: in ${grouped(unusable)} of ${counted(total, 'replicate')} a pair has no distance.`,
      effect: 'These are left out of the .boot.phy file and of the support.',
    });
  }
  return counter?.supportedTree();
}

function warnOfUndefined(context: ToolContext, measured: MeasuredMatrix, summary: TriangleSummary): void {
  const { measure, names, kind } = measured;
  const pair = summary.firstUndefined?.map((index) => names[index]).join(' and ');
  const more = summary.undefinedPairs > 1 ? `, and for ${counted(summary.undefinedPairs - 1, 'more pair')}` : '';
  const words =
    kind === 'sample'
      ? {
          seen: `${measure} is NA for ${pair}${more}: no SNP is called in both.`,
          effect: 'PHYLIP files, the tree and principal coordinates need every distance and are skipped.',
          advice: 'peas filter --mind removes samples with few calls.',
        }
      : {
          seen: `${measure} is NA for ${pair}${more}.`,
          effect: 'PHYLIP files and the tree need every distance and are skipped.',
        };
  context.check({ code: 'undefined-distances', level: 'warning', ...words });
}

function heatMapOf({ measure, label, names, distances, groups, kind }: MeasuredMatrix): HeatMapView | undefined {
  if (names.length > MOST_HEAT_MAP_NAMES) return undefined;
  const cell = (row: number, column: number): number | null => {
    const value = distanceAt(distances, row, column);
    return Number.isFinite(value) ? value : null;
  };
  return {
    kind: 'heat-map',
    id: `${measure}.matrix`,
    title: `${label} between ${kind === 'pop' ? 'populations' : 'individuals'}`,
    secondary: kind === 'sample',
    valueLabel: label,
    names,
    values: names.map((_, row) => names.map((_, column) => cell(row, column))),
    groups,
  };
}

/** Writes one measure's matrix files, replicates and tree as the matrix flags ask. */
export async function writeMatrix(
  context: ToolContext,
  values: Pick<MatrixValues, 'matrix' | 'noTree' | 'outgroup'>,
  measured: MeasuredMatrix,
): Promise<WrittenMatrix> {
  const { measure, label, names, distances, groups, kind } = measured;
  const summary = measured.summary ?? summariseTriangle(distances, names.length);
  const complete = summary.undefinedPairs === 0;
  if (!complete) warnOfUndefined(context, measured, summary);
  if (summary.lowest < 0 && values.matrix.includes('meg')) {
    context.check({
      code: 'negative-fst',
      level: 'warning',
      seen: 'A .meg file has negative values, which MEGA reads as missing.',
    });
  }
  for (const format of values.matrix) if (complete || format !== 'phy') await writeFormat(context, format, measured);
  const heatMap = heatMapOf(measured);
  const written = (tree?: TreeView): WrittenMatrix => ({ heatMap: heatMap && inTreeOrder(heatMap, tree), tree });
  if (!complete) return written();

  const plain = values.noTree || names.length < FEWEST_TIPS ? undefined : await buildTree(context, measured);
  const unrooted = await writeReplicates(context, measured, plain);
  if (!unrooted) return written();
  const tree = values.outgroup === undefined ? unrooted : rootOnOutgroup(context, unrooted, values.outgroup, groups);
  context.outputs.write(matrixFiles(measure, label).tree, newickBytes(tree));
  const title = `Tree of ${kind === 'pop' ? 'populations' : 'individuals'}: ${label}`;
  const caption = describeTree(tree);
  return written({ kind: 'tree', id: `${measure}.tree`, title, caption, tree, lengthLabel: label, groups });
}
