import { usageError } from '../core/errors.ts';
import type { Parameters } from './parameters.ts';

function checkPrefix(prefix: string): void {
  if (prefix === '-' || prefix === '/dev/stdout')
    throw usageError(
      'results are files, and cannot go to standard output. Give the start of their names, as in out/run1.',
    );
  if (/(^|\/)\.{0,2}$/.test(prefix))
    throw usageError('this is a folder. Add the start of a file name, as in out/run1.');
}

/** How a run is done. Every tool has these. */
export const runParameters = {
  out: {
    kind: 'text',
    label: 'Save as',
    placeholder: 'PREFIX',
    absent: 'peas-TOOL',
    help: 'Start of every output name. Missing folders are created.',
    check: checkPrefix,
  },
  force: {
    kind: 'flag',
    label: 'Replace existing files',
    help: 'Replace existing outputs. An input is never replaced.',
    advanced: true,
  },
  threads: {
    kind: 'number',
    integer: true,
    min: 1,
    max: 1024,
    label: 'Threads',
    absent: 'the CPUs this process may use',
    help: 'How many threads to work in. Results do not depend on it.',
    advanced: true,
  },
  memory: {
    kind: 'number',
    integer: true,
    min: 1,
    unit: 'MB',
    label: 'Memory budget',
    placeholder: 'MB',
    absent: 'half of what this process may use',
    help: 'Memory budget. Larger work spills to TMPDIR or is refused.',
    advanced: true,
  },
  seed: {
    kind: 'number',
    integer: true,
    min: 0,
    label: 'Random seed',
    absent: 'drawn and recorded',
    help: 'The same seed gives the same random draws.',
    advanced: true,
  },
} as const satisfies Parameters;
