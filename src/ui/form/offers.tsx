/** The lists that a form offers for fields that name things in the data. */

import type { ReactNode } from 'react';
import { counted } from '../../core/text/phrases.ts';
import { formatValue, itemsIn, type Parameter, type Parameters } from '../../framework/parameters.ts';
import { type RecordedRun, readRun } from '../../framework/recorded-run.ts';
import { describeColumn, type Matching, type Sizes } from '../data/matching.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';
import { type TickItem, TickList } from '../widgets/tick-list.tsx';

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

export function offersOfData(
  parameters: Parameters,
  matching: Pick<Matching, 'labelled' | 'sizes' | 'columns'> | undefined,
): Offers {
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

interface PickerProps {
  parameter: Parameter;
  offer: Offer;
  /** What stands in the field. */
  text: string;
  onChoose(text: string): void;
  onBack(): void;
}

/** Ticks make one more group, which is named after its members until the user gives it a better name. */
function GroupPicker({ parameter, offer, text, onChoose, onBack }: PickerProps): ReactNode {
  const pooled = itemsIn(text).flatMap((group) => group.split('=')[1]?.split('+') ?? []);
  const free = offer.items.filter(({ name }) => !pooled.includes(name));
  const withGroup = (ticked: string[]): string =>
    [text, ticked.length > 0 && formatValue([`${ticked.join('_')}=${ticked.join('+')}`])].filter(Boolean).join(',');
  return (
    <TickList
      question={`${parameter.label}: which populations make one ${text ? 'more ' : ''}group?`}
      items={free.length > 0 ? free : offer.items}
      initial={[]}
      judge={(ticked) => ({ told: withGroup(ticked) })}
      onChoose={(ticked) => onChoose(withGroup(ticked))}
      onBack={onBack}
    />
  );
}

/** The list for a field that names populations, columns or figures. */
export function NamePicker(props: PickerProps): ReactNode {
  const { parameter, offer, text, onChoose, onBack } = props;
  const { items, takes } = offer;
  if (takes === 'groups') return <GroupPicker {...props} />;
  const count = typeof takes === 'number' ? takes : undefined;
  const isOrdered = takes === 'ordered' || (count ?? 0) > 1;
  const isList = parameter.kind === 'texts';
  const given = text === '' ? [] : isList ? itemsIn(text) : text.split(',');
  // A flag that can be repeated gets one more set each time.
  const adds = isOrdered && parameter.kind === 'texts' && parameter.repeatable === true;
  const whole = (ticked: string[]): string =>
    isList ? formatValue([...(adds ? given : []), ...ticked]) : ticked.join(',');
  const judge = (ticked: string[]): { told: string; problem?: string } => ({
    told: whole(ticked),
    problem: count && ticked.length % count !== 0 ? `Tick ${count - ticked.length} more.` : undefined,
  });
  const order = isOrdered
    ? `, in ${count && parameter.placeholder ? `the order ${parameter.placeholder}` : 'order'}`
    : '';
  return (
    <TickList
      question={`${parameter.label}: tick ${count === 1 ? 'one' : (count ?? 'any')}${order}.`}
      {...{ items, count, isOrdered, judge, onBack }}
      initial={adds ? [] : given}
      onChoose={(ticked) => onChoose(whole(ticked))}
    />
  );
}
