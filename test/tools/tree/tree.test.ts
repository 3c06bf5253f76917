import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runIn } from '../../support/run.ts';
import { expectSameTree, parseNewick, supportOf } from '../../support/trees.ts';
import { ROOT, reference, workspace } from '../../support/workspace.ts';

const path = (name) => join(ROOT, 'test/reference/distances', name);
const SMALL = '3\na\nb 0.5\nc 0.25 0.75\n';

describe('tree', () => {
  it("equals PHYLIP's and ape's on the HapMap sample", async () => {
    const space = workspace();
    const { facts } = await runIn(space, 'tree', path('hapmap.plink.phy'));
    expectSameTree(space.read('out.nwk'), reference('distances/hapmap.neighbor.nwk'), 6e-6);
    expectSameTree(space.read('out.nwk'), reference('distances/hapmap.ape.nwk'), 1e-8);
    expect(facts).toMatchObject({ tips: 180, rooted: false, replicates: 0 });
    expect(space.read('out.svg')).toContain('NA06985');
  });

  it("has ape's support, and keeps a negative length", async () => {
    const space = workspace();
    const { facts } = await runIn(space, 'tree', path('simulated.phy'), { bootFile: path('simulated.boot.phy') });
    expectSameTree(space.read('out.nwk'), reference('distances/simulated.ape.nwk'), 1e-8);
    expect(supportOf(space.read('out.nwk'))).toEqual(supportOf(reference('distances/simulated.ape.nwk')));
    expect(facts).toMatchObject({ replicates: 20, negative_branches: 1 });
  });

  it('matches replicates by name, in any order', async () => {
    const space = workspace();
    const reversed = reference('distances/simulated.boot.phy')
      .split('   12\n')
      .slice(1)
      .flatMap((matrix) => {
        const rows = matrix
          .trim()
          .split('\n')
          .map((line) => line.split(/ +/));
        const turned = ([first, ...others]) => [first, ...others.reverse()];
        return ['12', ...turned(rows).map(([name, ...cells]) => [name, ...turned(cells)].join(' '))];
      });
    await runIn(space, 'tree', path('simulated.phy'), {
      bootFile: space.path(space.write('boot', reversed.join('\n'))),
    });
    expect(supportOf(space.read('out.nwk'))).toEqual(supportOf(reference('distances/simulated.ape.nwk')));
  });

  it("roots in the middle of the outgroup's branch", async () => {
    const space = workspace();
    await runIn(space, 'tree', space.write('m', SMALL), { outgroup: 'b' });
    const { children } = parseNewick(space.read('out.nwk'));
    expect(children.map(({ label, length }) => [label, length])).toEqual([
      ['b', 0.25],
      ['', 0.25],
    ]);
  });

  it.each([
    ['2\na\nb 0.5\n', {}, 'a tree needs three or more names, and the matrix has 2'],
    [SMALL + SMALL, {}, 'more than one matrix'],
    [SMALL, { outgroup: 'z' }, '"z" is not in the tree. Its tips are a, b, c.'],
    [SMALL, { boot: SMALL + SMALL.replace('c', 'd') }, 'line 5: replicate 2 has the name "d"'],
    [SMALL, { boot: '2\na\nb 0.5\n' }, 'replicate 1 has 2 names, but the main matrix has 3'],
    ['20000\na\n', { memory: 100 }, 'A tree of 20,000 tips would need 3,052 MB'],
    ['40000\na\n', {}, '32,000 tips at most'],
  ])('refuses case %# and writes nothing', async (matrix, { boot, ...values }, message) => {
    const space = workspace();
    const bootFile = boot && space.path(space.write('boot', boot));
    await expect(runIn(space, 'tree', space.write('m', matrix), { ...values, bootFile })).rejects.toThrow(message);
    expect(space.list().filter((name) => name.includes('out'))).toEqual([]);
  });
});
