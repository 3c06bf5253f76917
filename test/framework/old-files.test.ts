import { expect, test } from 'vitest';
import { runTool } from '../../src/framework/run.ts';
import { vcfOf } from '../support/genotypes.ts';
import { workspace } from '../support/workspace.ts';

function spaceWithData() {
  const space = workspace();
  space.write('in.vcf', vcfOf([[0, 1, 2]]));
  space.write('pops.tsv', 's1\tA\ns2\tB\ns3\tC\n');
  const oldFiles = async (tool, input, given) => {
    const values = { pops: space.path('pops.tsv'), out: space.path('out/x'), force: true, threads: 1, ...given };
    const { checks } = await runTool({ tool, inputs: [space.path(input)], values });
    return checks.filter(({ code }) => code === 'old-files').map(({ text }) => text);
  };
  return { space, oldFiles };
}

test('the files of earlier runs stay, and are named for as long as they do', async () => {
  const { space, oldFiles } = spaceWithData();
  const split = (pop) => oldFiles('split', 'in.vcf', { pop });
  expect(await split('A')).toEqual([]);
  expect(await split('B')).toEqual([expect.stringMatching(/^1 file .*: x_A.vcf\./)]);
  expect(await split('C')).toEqual([expect.stringMatching(/^2 files .*: x_B.vcf, x_A.vcf\./)]);
  expect(space.exists('out/x_A.vcf')).toBe(true);
  expect(await split('A,B,C')).toEqual([]);
});

test("an earlier output that this run reads, or another tool's, is no old file", async () => {
  const { oldFiles } = spaceWithData();
  await oldFiles('split', 'in.vcf');
  expect(await oldFiles('convert', 'in.vcf')).toEqual([]);
  expect(await oldFiles('convert', 'out/x.vcf', { to: 'bed' })).toEqual([]);
});
