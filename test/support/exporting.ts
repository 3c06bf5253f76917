import { workspace } from './workspace.ts';
import { linesOf, peasTable, runIn } from './writing.ts';

export const TINY_ROWS = ['rs1 22 1000 C/G + B A H', 'rs2 22 2500 A/C + H U A', 'rs3 22 9000 A/G + B H B'];

/** Exports three samples under the prefix `tiny`. Any part of the example may be replaced; `labels: null` is none. */
export async function exported(
  to,
  { samples = ['s1', 's2', 's3'], labels = ['P1', 'P1', 'P2'], rows = TINY_ROWS, input, ...values } = {},
) {
  const space = workspace();
  space.write('in.txt', input ?? peasTable(samples, rows));
  const pairs = samples.flatMap((name, index) => (labels?.[index] ? [`${name}\t${labels[index]}\n`] : []));
  const pops = labels ? space.write('pops.tsv', `sample\tpop\n${pairs.join('')}`) : undefined;
  const report = await runIn(space, 'export', 'in.txt', { to, pops, out: 'tiny', ...values });
  return {
    ...report,
    space,
    read: (ending) => space.read(`tiny${ending}`),
    lines: (ending) => linesOf(space.read(`tiny${ending}`)),
    key: (kind) =>
      space
        .table('tiny.export.names.tsv')
        .filter((row) => row.kind === kind)
        .map(({ name, short }) => `${name}=${short}`),
    command: report.summary
      .findLast(({ label }) => label === 'Run')
      .text.replaceAll(`${space.dir}/`, '')
      .replace(space.dir, 'DIR'),
  };
}
