import { usageError } from '../../core/errors.ts';
import { MATRIX_FORMATS } from '../../core/matrices/write.ts';
import { quoted } from '../../core/text/phrases.ts';
import type { Parameters, Values, ValuesOf } from '../../framework/parameters.ts';

/** The value of --block-kb, as `planBootstrap` takes it. */
export function parseBlockKb(text: string | undefined): number | 'auto' | undefined {
  if (text === undefined) return undefined;
  if (text.trim().toLowerCase() === 'auto') return 'auto';
  const kb = /^\s*[\d.]+(e\+?\d+)?\s*$/i.test(text) ? Number(text) : Number.NaN;
  if (kb > 0 && Number.isFinite(kb)) return kb;
  throw usageError(`${quoted(text)} is neither a number above 0 nor auto.`);
}

/** Shared by the tools that write distance matrices. */
export const matrixParameters = {
  bootstrap: {
    kind: 'number',
    integer: true,
    min: 0,
    max: 100_000,
    unit: 'replicates',
    label: 'Bootstrap',
    absent: 'off',
    help: 'Resample the SNPs this many times, for support on the tree. 100 is usual; 0 is off.',
  },
  blockKb: {
    kind: 'text',
    label: 'Bootstrap blocks, kb',
    placeholder: 'K|auto',
    absent: 'single SNPs',
    help: 'Draw windows of this many kb, which is right for linked SNPs. auto takes the largest size that gives 20.',
    check: parseBlockKb,
    when: (values: Values) => Boolean(values.bootstrap),
  },
  outgroup: {
    kind: 'text',
    populations: 1,
    label: 'Outgroup',
    placeholder: 'NAME',
    absent: 'unrooted',
    help: 'Root the tree on the branch that leads to this tip or population.',
    when: (values: Values) => !values.noTree,
  },
  matrix: {
    kind: 'choices',
    choices: MATRIX_FORMATS,
    default: MATRIX_FORMATS,
    label: 'Matrix files',
    help: 'The matrix files to write: a table, MEGA and PHYLIP.',
    advanced: true,
  },
  noTree: { kind: 'flag', label: 'No tree', help: 'Write the matrices without a tree.', advanced: true },
} as const satisfies Parameters;

export type MatrixValues = ValuesOf<typeof matrixParameters>;

/** `auto` asks for nothing in particular, so it may stand without a bootstrap. */
export function checkMatrixValues({ bootstrap, blockKb, noTree, outgroup }: MatrixValues): void {
  if (!bootstrap && typeof parseBlockKb(blockKb) === 'number') {
    throw usageError('--block-kb needs --bootstrap N.', { parameter: 'blockKb' });
  }
  if (noTree && outgroup !== undefined) {
    throw usageError('--outgroup roots the tree, so it cannot go with --no-tree.', { parameter: 'outgroup' });
  }
}
