/** The report's tables of what was kept and dropped. */
import { describeTally, tallyTotal } from '../../core/formats/tally.ts';
import type { Cell } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { countByPopulation } from '../filter/samples.ts';
import { type DataCourse, inputCounts, leftOutByChoice, leftOutUnread } from './data-methods.ts';

const FAILURES = {
  geno: 'Too many missing calls',
  maf: 'Minor allele too rare',
  hwe: 'Far from Hardy-Weinberg proportions',
};

export function dataViews(values: InputValues, course: DataCourse): TableView[] {
  const { screened, filter, reading } = course;
  const held = inputCounts(values, course);
  const chosen = leftOutByChoice(values, course);
  const [before, after] = [screened.opened.samples.length, screened.dataset.samples.length];
  const rows: Cell[][] = [
    ['In the input', held.samples, held.snps],
    ...chosen.samples.map(([count, reason]) => [`Left out: ${reason}`, count, 0]),
    ...chosen.snps.map(([count, reason]) => [`Left out: ${reason}`, 0, count]),
    ['Too many missing calls (--mind)', before - after, 0],
    ...filter.tests.map(({ parameter, flag, failed }) => [`${FAILURES[parameter]} (${flag})`, 0, failed]),
    ['Analysed', after, filter.snps.after],
  ];
  const skipped =
    tallyTotal(reading.tally, 'skipped') > 0
      ? ` Not counted: ${describeTally(reading.tally, 'skipped').join('; ')}.`
      : '';
  const unread = leftOutUnread(values, course);
  const passedOver = unread ? ` SNPs ${unread} were left out without being counted.` : '';
  const steps: TableView = {
    kind: 'table',
    id: 'data.steps',
    title: 'From the input to the analysis',
    caption: `The rows between the first and the last count what was dropped. A SNP can fail several filters.${skipped}${passedOver}`,
    secondary: true,
    columns: ['step', 'samples', 'snps'],
    rows,
  };
  if (!screened.opened.populations.labelled) return [steps];
  const samples: TableView = {
    kind: 'table',
    id: 'data.samples',
    title: 'Samples by population',
    caption: 'Dropped samples lack too many calls. A population that loses many is measured less well.',
    secondary: true,
    columns: ['pop', 'samples', 'dropped', 'kept'],
    rows: countByPopulation(screened).map(({ name, kept, total }) => [name, total, total - kept, kept]),
  };
  return [steps, samples];
}
