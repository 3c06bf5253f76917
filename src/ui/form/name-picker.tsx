import type { ReactNode } from 'react';
import type { Parameter } from '../../framework/parameters.ts';
import { TickList } from '../widgets/tick-list.tsx';
import type { Offer } from './offers.ts';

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
  const pooled = text.split(',').flatMap((group) => group.split('=')[1]?.split('+') ?? []);
  const free = offer.items.filter(({ name }) => !pooled.includes(name));
  const withGroup = (ticked: string[]): string =>
    [text, ticked.length > 0 && `${ticked.join('_')}=${ticked.join('+')}`].filter(Boolean).join(',');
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
  const given = text === '' ? [] : text.split(',');
  // A flag that can be repeated gets one more set each time.
  const adds = isOrdered && parameter.kind === 'texts' && parameter.repeatable === true;
  const whole = (ticked: string[]): string => [...(adds ? given : []), ...ticked].join(',');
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
