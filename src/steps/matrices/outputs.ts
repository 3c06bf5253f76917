import type { MatrixFormat } from '../../core/matrices/write.ts';
import { nameKeyOutput } from '../../core/text/short-names.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { MatrixValues } from './parameters.ts';

/** The files that `writeMatrix` writes for a measure. */
export function matrixFiles(
  measure: string,
  label = measure,
): Record<MatrixFormat | 'tree' | 'replicates', Output<MatrixValues>> {
  const matrixAs = (format: MatrixFormat, use: string, help: string): Output<MatrixValues> => ({
    ending: `.${measure}.${format}`,
    kind: 'matrix',
    about: `${label}, ${use}`,
    help,
    when: ({ matrix }) => matrix.includes(format),
  });
  return {
    tsv: matrixAs('tsv', 'as a table', 'the square matrix, with names in the first row and column'),
    meg: matrixAs('meg', 'for MEGA', 'the matrix for MEGA'),
    phy: matrixAs('phy', 'for PHYLIP', 'the matrix for PHYLIP'),
    tree: {
      ending: `.${measure}.nwk`,
      kind: 'other',
      about: `${label}, neighbour-joining tree`,
      help: 'the neighbour-joining tree, for three or more names',
      when: ({ noTree }) => !noTree,
    },
    replicates: {
      ending: `.${measure}.boot.phy`,
      kind: 'other',
      about: `${label}, bootstrap replicates for PHYLIP`,
      help: 'with --bootstrap, the replicate matrices',
      when: ({ bootstrap }) => Boolean(bootstrap),
    },
  };
}

/** For a tool's `outputs`. */
export function matrixOutputs(tool: string, measure: string): Output<MatrixValues>[] {
  const key = { ...nameKeyOutput(tool), help: 'the full names, where MEGA or PHYLIP needed short ones' };
  return [...Object.values(matrixFiles(measure)), key];
}
