/** The lists that a form offers for fields that name things in the data. */
import { counted } from '../../core/text/phrases.ts';
import type { Parameter, Parameters } from '../../framework/parameters.ts';
import { type RecordedRun, readRun } from '../../framework/recorded-run.ts';
import { describeColumn, type Matching, type Sizes } from '../data/matching.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';
import type { TickItem } from '../widgets/tick-list.tsx';

export interface Offer {
  items: TickItem[];
  /** As a parameter's `populations`; `ordered` is any number of them, in the order of the ticks. */
  takes: NonNullable<Parameter['populations']> | 'ordered';
}

/** By parameter. */
export type Offers = Record<string, Offer | undefined>;

export function populationItems(sizes: Sizes): TickItem[] {
  return sizes.map(([name, size]) => ({ name, about: counted(size, 'sample') }));
}

const offer = (items: TickItem[], takes: Offer['takes']): Offer | undefined =>
  items.length > 0 ? { items, takes } : undefined;

export function offersOfData(parameters: Parameters, matching: Matching | undefined): Offers {
  const populations = populationItems(matching?.labelled ? matching.sizes : []);
  const offers = Object.entries(parameters).map(([key, { populations: takes }]) => [
    key,
    takes && offer(populations, takes),
  ]);
  const columns = offer(matching?.columns ?? [], 1);
  return { ...Object.fromEntries(offers), popColumn: columns, groupColumn: columns };
}

function offersOfRun({ report, labels }: RecordedRun): Offers {
  const figures = report.views.filter(({ kind }) => kind !== 'table');
  return {
    figure: offer(
      figures.map(({ id, title }) => ({ name: id, about: title })),
      'any',
    ),
    order: offer(
      labels.palette.map(({ name }) => ({ name, about: '' })),
      'ordered',
    ),
    colorBy: offer(
      labels.columns.map(({ title, cells }) => ({ name: title, about: describeColumn(cells) })),
      1,
    ),
  };
}

export function useOffersOfRun(record: string | undefined): Outcome<Offers> {
  return useBackground(record !== undefined && ['offers', record], async () => offersOfRun(readRun(record as string)));
}
