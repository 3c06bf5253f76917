import { randomLcg } from 'd3-random';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { joinNeighbours } from '../../../src/core/trees/neighbour-joining.kernel.ts';
import { newickBytes } from '../../../src/core/trees/newick.ts';
import { branchParting, rootAbove } from '../../../src/core/trees/rooting.ts';
import { SplitCounter } from '../../../src/core/trees/support.ts';
import { branchesOf, expectSameTree, parseNewick, supportOf, tipsOf, triangleOf } from '../../support/trees.ts';

function treeOf(size, distance) {
  const names = Array.from({ length: size }, (_, tip) => `t${tip}`);
  return { names, ...joinNeighbours(triangleOf(size, distance), size), rooted: false };
}

function randomSquare(size, draw) {
  const square = Array.from({ length: size }, () => Array(size).fill(0));
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) square[row][column] = square[column][row] = draw(row, column);
  }
  return square;
}

/** Saitou and Nei's method with a search of all pairs; the last cluster takes the place that comes free. */
function plainJoining(square) {
  const d = square.map((row) => [...row]);
  const texts = d.map((_, tip) => `t${tip}`);
  for (let count = d.length; count > 3; count--) {
    const u = d.map((row) => row.reduce((sum, value) => sum + value) / (count - 2));
    let [i, j] = [1, 0];
    for (let row = 1; row < count; row++) {
      for (let column = 0; column < row; column++) {
        if (d[row][column] - u[column] - u[row] < d[i][j] - u[j] - u[i] - 1e-12) [i, j] = [row, column];
      }
    }
    const between = d[i][j];
    texts[j] = `(${texts[j]}:${(between + u[j] - u[i]) / 2},${texts[i]}:${(between + u[i] - u[j]) / 2})`;
    for (let k = 0; k < count; k++) if (k !== j) d[j][k] = d[k][j] = (d[j][k] + d[i][k] - between) / 2;
    for (const list of [texts, d, ...d]) list.copyWithin(i, count - 1).pop();
  }
  return `(${texts.map((text, a) => `${text}:${d[a][(a + 1) % 3] / 2 + d[a][(a + 2) % 3] / 2 - d[(a + 1) % 3][(a + 2) % 3] / 2}`)});`;
}

/** Joins clusters as the picks say, and returns the tree and the distances along it. */
function additiveTree(picks) {
  const size = picks.length + 1;
  const square = randomSquare(size, () => 0);
  const clusters = square.map((_, tip) => ({ text: `t${tip}`, depths: [[tip, 0]] }));
  for (const [first, second, firstLength, secondLength] of picks) {
    const [a, b] = [
      [first, firstLength],
      [second, secondLength],
    ].map(([pick, length]) => {
      const [{ text, depths }] = clusters.splice(pick % clusters.length, 1);
      return { text: `${text}:${length / 1000}`, depths: depths.map(([tip, depth]) => [tip, depth + length / 1000]) };
    });
    for (const [i, x] of a.depths) for (const [j, y] of b.depths) square[i][j] = square[j][i] = x + y;
    clusters.unshift({ text: `(${a.text},${b.text})`, depths: [...a.depths, ...b.depths] });
  }
  return { newick: `${clusters[0].text};`, square };
}

const branchLength = fc.integer({ min: 1, max: 5000 });
const additiveTrees = fc
  .array(fc.tuple(fc.nat(), fc.nat(), branchLength, branchLength), { minLength: 2, maxLength: 60, size: 'max' })
  .map(additiveTree);

describe('neighbour-joining', () => {
  it('recovers any additive tree', () => {
    const recovers = ({ newick, square }) =>
      expectSameTree(newickBytes(treeOf(square.length, (i, j) => square[i][j])), newick, 1e-8);
    fc.assert(fc.property(additiveTrees, recovers), { seed: 1, numRuns: 150 });
  });

  it.each([3, 4, 5, 63, 64, 65, 200])('joins %i tips as a search of all pairs does, metric or not', (size) => {
    const random = randomLcg(size);
    const draws = [random, () => random() - 0.5, (i, j) => 0.3 + random() / 100 + (i % 4 === j % 4 ? 0 : 0.05)];
    for (const square of draws.map((draw) => randomSquare(size, draw))) {
      expectSameTree(newickBytes(treeOf(size, (i, j) => square[i][j])), plainJoining(square), 1e-8);
    }
  });

  it('takes the first of tied pairs', () => {
    const square = randomSquare(9, () => 0);
    expectSameTree(newickBytes(treeOf(9, () => 0)), plainJoining(square), 0);
    expect(String(newickBytes(treeOf(4, () => 1)))).toBe('(t2:0.5,t3:0.5,(t0:0.5,t1:0.5):0);\n');
  });

  it('writes and roots a ladder too deep for recursion', () => {
    const size = 20_000;
    const parents = Array.from({ length: 2 * size - 2 }, (_, node) =>
      node < size ? size + Math.min(size - 3, Math.max(0, node - 1)) : node + 1,
    ).with(-1, -1);
    const counter = new SplitCounter({
      names: Array(size).fill('t'),
      parents,
      lengths: parents.map(() => 1),
      rooted: false,
    });
    counter.add(parents);
    expect(String(newickBytes(rootAbove(counter.supportedTree(), 0))).match(/\)100:1/g)).toHaveLength(size - 3);
  });
});

describe('support and rooting', () => {
  const random = randomLcg(7);
  const square = randomSquare(25, random);
  const tree = treeOf(25, (i, j) => square[i][j]);
  const replicates = Array.from({ length: 20 }, () => treeOf(25, (i, j) => square[i][j] + random() / 5));
  const counter = new SplitCounter(tree);
  for (const { parents } of replicates) counter.add(parents);
  const supported = counter.supportedTree();

  it('is the percentage of replicates that have the split', () => {
    const splits = replicates.map((replicate) => branchesOf(newickBytes(replicate)));
    const inner = Object.entries(supportOf(newickBytes(supported))).filter(([, support]) => support !== '');
    expect(inner).toHaveLength(22);
    expect(new Set(inner.map(([, support]) => support)).size).toBeGreaterThan(5);
    expect(inner).toEqual(inner.map(([side]) => [side, String(5 * splits.filter((each) => side in each).length)]));
  });

  it('keeps every length and support on its branch, wherever the root goes', () => {
    for (let node = 0; node < tree.parents.length - 1; node++) {
      const rooted = rootAbove(supported, node);
      expect(rooted.parents.slice(0, -1).every((parent, child) => parent > child)).toBe(true);
      expect(parseNewick(String(newickBytes(rooted))).children).toHaveLength(2);
      expectSameTree(newickBytes(rooted), newickBytes(supported), 2e-8);
      expect(supportOf(newickBytes(rooted))).toEqual(supportOf(newickBytes(supported)));
    }
  });

  it('finds the branch of a clade from either side', () => {
    for (const side of Object.keys(branchesOf(newickBytes(tree)))) {
      const names = side.split(' ');
      const { node, misplaced } = branchParting(
        tree,
        names.map((name) => tree.names.indexOf(name)),
      );
      const halves = parseNewick(String(newickBytes(rootAbove(tree, node)))).children;
      expect(misplaced).toBe(0);
      expect(halves.map((half) => tipsOf(half).sort())).toContainEqual(names);
    }
  });
});
