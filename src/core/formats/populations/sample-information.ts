/** The sample information file of PEAS (manual, 6.2.1): three counts, the groups, and a group for each sample number. */
import type { Check } from '../../checks.ts';
import { dataError } from '../../errors.ts';
import { checkName } from '../../limits.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import type { Row } from '../../text/rows.ts';
import type { Origin } from '../reader.ts';
import type { Labelling } from './file.ts';
import { afterTitles, extraColumnsWarning, isCount } from './list.ts';

export function isSampleInformation(rows: readonly Row[]): boolean {
  const start = afterTitles(rows);
  return start.length > 3 && start.slice(0, 3).every(isCount) && start[3].cells.length > 1;
}

export function labelByPosition(all: readonly Row[], sampleCount: number, file: string, origin?: Origin): Labelling {
  const rows = afterTitles(all);
  const fault = ({ line }: Row, problem: string): Error => dataError(problem, { file, line, parameter: 'pops' });
  const [declared, extraColumns, groupCount] = rows.slice(0, 3).map(({ cells }) => Number(cells[0]));
  if (declared !== sampleCount) {
    throw fault(
      rows[0],
      `the file describes ${counted(declared, 'sample')}, but the genotypes have ${grouped(sampleCount)}.`,
    );
  }
  const groups = new Map<string, string>();
  for (const row of rows.slice(3, 3 + groupCount)) {
    const [indicator, ...words] = row.cells;
    if (words.length === 0 || groups.has(indicator)) {
      throw fault(
        row,
        `${counted(groupCount, 'group is', 'groups are')} declared, but this is no new indicator with a name.`,
      );
    }
    groups.set(indicator, checkName(words.join(' '), { file, line: row.line }));
  }

  const labels = Array<string | undefined>(sampleCount).fill(undefined);
  const members = rows.slice(3 + groupCount);
  if (members.length === 0) throw fault(rows[rows.length - 1], 'the file ends before it gives any sample a group.');
  for (const row of members) {
    const [number = '', indicator] = row.cells;
    if (row.cells.length !== 2 || !/^\d+$/.test(number) || Number(number) < 1 || Number(number) > sampleCount) {
      throw fault(
        row,
        `expected a sample number from 1 to ${sampleCount} and a group indicator, not ${quoted(row.cells.join(' '))}.`,
      );
    }
    if (!groups.has(indicator))
      throw fault(row, `the group ${quoted(indicator)} is not among the ${groups.size} declared above.`);
    if (labels[Number(number) - 1] !== undefined) throw fault(row, `sample ${number} is listed twice.`);
    labels[Number(number) - 1] = groups.get(indicator);
  }
  const differences = origin ? extraColumnsWarning(file, extraColumns, origin) : [];
  const checks = differences.map((seen): Check => ({ code: 'extra-columns', level: 'warning', seen }));
  return { labels, unmatched: [], checks };
}
