import { sum } from 'd3-array';
import { counted } from '../../core/text/phrases.ts';
import { newickBytes } from '../../core/trees/newick.ts';
import { SplitCounter } from '../../core/trees/support.ts';
import type { Tree } from '../../core/trees/tree.ts';
import type { TreeView } from '../../figures/model.ts';
import { defineTool, type ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import {
  buildTree,
  describeTree,
  givenReplicates,
  outgroupTips,
  rootOnOutgroup,
  treeMethods,
} from '../../steps/matrices/build-tree.ts';
import { matrixParameters } from '../../steps/matrices/parameters.ts';
import { writeFigure } from '../../steps/report/figure-files.ts';
import { readMainMatrix, readReplicates } from './matrix-input.ts';

async function countSplits(context: ToolContext, tree: Tree, bootFile: string): Promise<SplitCounter> {
  const counter = new SplitCounter(tree);
  const replicates = givenReplicates(context, readReplicates(bootFile, tree.names));
  await replicates({ size: tree.names.length, tree: true }, (replicate) => {
    if (replicate?.parents) counter.add(replicate.parents, replicate.lengths);
  });
  context.say('Bootstrap', `${counted(counter.replicates, 'replicate')} from ${bootFile}`);
  return counter;
}

const NEWICK: Output = { ending: '.nwk', kind: 'other', about: 'the tree, in Newick format' };
const DRAWING: Output = { ending: '.svg', kind: 'figure', about: 'the tree, drawn' };

export default defineTool({
  name: 'tree',
  title: 'Tree from a matrix',
  purpose: 'Neighbour-joining tree with bootstrap support',
  group: 'Distances and trees',
  rank: 3,
  keywords: ['neighbor', 'neighbour-joining', 'nj', 'newick', 'phylogeny', 'phylip', 'mega', 'consense', 'quicktree'],
  input: 'matrix',
  parameters: {
    bootFile: {
      kind: 'file',
      label: 'Bootstrap matrices',
      absent: 'no support',
      help: 'A PHYLIP file of replicate matrices, such as PREFIX.fst.boot.phy, for support on the tree.',
    },
    outgroup: matrixParameters.outgroup,
  },
  example: 'tree peas-pop-dist.fst.tsv --boot-file peas-pop-dist.fst.boot.phy --outgroup YRI',
  outputs: [NEWICK, DRAWING],
  async run(context, { bootFile, outgroup }) {
    const [input] = context.inputs;
    // The matrix and the copy that joining uses up; each thread holds a replicate likewise, and has one waiting.
    const copies = 2 + (bootFile === undefined ? 0 : 3 * context.threads);
    context.reads(input);
    const matrix = await readMainMatrix(context, input, copies);
    const { names, groups, format } = matrix;
    context.say('Input', `${input} (${format}, ${counted(names.length, 'name')})`);
    if (outgroup !== undefined) outgroupTips(outgroup, names, groups);

    const plain = await buildTree(context, matrix);
    const counter = bootFile === undefined ? undefined : await countSplits(context, plain, bootFile);
    const unrooted = counter?.supportedTree() ?? plain;
    const tree = outgroup === undefined ? unrooted : rootOnOutgroup(context, unrooted, outgroup, groups);
    const negative = plain.lengths.filter((length) => length < -1e-12).length;
    if (negative > 0) context.say('Negative', `${counted(negative, 'branch length')}, kept in the file and drawn as 0`);

    const view: TreeView = {
      kind: 'tree',
      id: 'tree',
      title: 'Neighbour-joining tree',
      caption: describeTree(tree),
      lengthLabel: 'Distance',
      tree,
      groups,
    };
    context.outputs.write(NEWICK, newickBytes(tree));
    await writeFigure(context, view, DRAWING);
    const length = sum(plain.lengths);
    return {
      facts: {
        tips: names.length,
        rooted: tree.rooted,
        replicates: counter?.replicates ?? 0,
        total_length: length,
        negative_branches: negative,
      },
      views: [view],
      methods: treeMethods(counted(names.length, 'tip'), [view], outgroup),
      headlines: [{ label: 'Length of the tree', value: length, decimals: 4 }],
    };
  },
});
