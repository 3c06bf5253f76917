import { expect, test } from 'vitest';
import { vcfOf } from '../support/genotypes.ts';
import { PEAS, workspace } from '../support/workspace.ts';

function shell() {
  const space = workspace();
  space.write('x.vcf', vcfOf([[0, 1, 2, 1]]));
  const run = (script) => space.peer('bash', ['-c', `peas() { "${process.execPath}" "${PEAS}" "$@"; }; ${script}`]);
  return { space, run };
}

const POPS = String.raw`printf 's1 A\ns2 A\ns3 B\ns4 B\n'`;
const samplesOf = (space, name) => space.table(name).map(({ sample, pop }) => `${sample} ${pop}`);

test('piped lists are saved beside the outputs, so that a rerun and a background job find them', () => {
  const { space, run } = shell();
  run(`${POPS} | peas stats x.vcf --pops /dev/stdin --remove <(echo s2) --out out/a`);
  expect(samplesOf(space, 'out/a.samples.tsv')).toEqual(['s1 A', 's3 B', 's4 B']);
  const [copy] = space.list('out').filter((name) => name.startsWith('a.remove-'));
  expect(space.read(`out/${copy}`)).toBe('s2\n');

  space.peas('rerun', 'out/a.stats.run.json', '--out', 'b');
  expect(space.read('b.samples.tsv')).toBe(space.read('out/a.samples.tsv'));
  run(`peas stats x.vcf --pops <(${POPS}) --keep <(echo s4) --out c --detach --wait`);
  expect(samplesOf(space, 'c.samples.tsv')).toEqual(['s4 B']);
});

test('a run that fails or only prints leaves no copy, and an error names the pipe', () => {
  const { space, run } = shell();
  expect(run(`peas info x.vcf --pops <(${POPS})`).stdout).toContain('A (2), B (2)');
  expect(run('! peas stats x.vcf --keep <(echo nobody)').stderr).toMatch(/\/dev\/fd\/\d+: none of its sample names/);
  expect(run('! true | peas stats x.vcf --keep -').stderr).toContain('the pipe for --keep is empty');
  expect(space.list()).toEqual(['x.vcf']);
});
