import { expect, test } from 'vitest';
import { workspace } from '../support/workspace.ts';

test('bash completes tools, their flags and their choices, and leaves file names to itself', () => {
  const space = workspace();
  space.write('complete.sh', space.peas('completion', 'bash').stdout);
  const complete = (line) => {
    const script = `source complete.sh; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _peas; echo "\${COMPREPLY[*]}"`;
    return space.peer('bash', ['-c', script, 'bash', ...line.split(' ')]).stdout.trim();
  };
  expect(complete('peas pop')).toBe('pop-dist');
  expect(complete('peas filter in.vcf --hw')).toBe('--hwe --hwe-test');
  expect(complete('peas filter in.vcf --hwe-test ')).toBe('exact chi2');
  expect(complete('peas export in.vcf --to f')).toBe('fastphase frappe fasta');
  expect(complete('peas completion z')).toBe('zsh');
  expect(complete('peas filter in')).toBe('');
  expect(complete('peas run-')).toBe('');
});
