import { expect, test } from 'vitest';
import { runIn } from '../../support/run.ts';
import { CEU, workspace } from '../../support/workspace.ts';

const codesOf = ({ checks }) => checks.map(({ code }) => code);

test('two files without names are joined with a warning, and one alone draws none', async () => {
  const space = workspace();
  for (const name of ['a.geno', 'b.geno']) space.write(name, '0120\n2101\n1102\n');
  expect(codesOf(await runIn(space, 'info', ['a.geno', 'b.geno']))).toContain('made-up-names');
  expect(codesOf(await runIn(space, 'info', 'a.geno'))).not.toContain('made-up-names');
});

test('a --map that no input takes is not passed over in silence', async () => {
  const space = workspace();
  const map = space.path(space.write('a.txt', '1 x 0 10\n1 y 0 20\n1 z 0 30\n'));
  space.write('a.geno', '0120\n2101\n1102\n');
  expect(codesOf(await runIn(space, 'info', CEU, { map }))).toContain('unused-flag');
  expect(codesOf(await runIn(space, 'info', 'a.geno', { map }))).not.toContain('unused-flag');
});
