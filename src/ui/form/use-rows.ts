import { useState } from 'react';
import type { Failure } from '../../core/errors.ts';
import type { Parameters } from '../../framework/parameters.ts';
import { moved } from '../hooks/use-list.ts';
import type { Key } from '../keys/binding.ts';
import { type Answers, isChanged, type Reading, textOf } from './answers.ts';
import { explanation } from './layout.ts';
import type { Field } from './use-field.ts';

/** A row that opens something rather than holding a value. */
export interface Link {
  label: string;
  text: string;
  help: string;
  hint: string;
  onOpen(): void;
}

export type Row = { key: string; label: string } & (
  | { link: Link; field?: undefined }
  | { field: Field; help: string; problem?: string; link?: undefined }
);

export interface FormContent {
  parameters: Parameters;
  /** Of the whole tool, where only some are fields: a message may name the others. */
  allParameters?: Parameters;
  answers: Answers;
  reading: Reading;
  /** The first row. */
  input?: Link;
  /** Of the last try. The cursor goes to the field that would mend it. */
  failure?: Failure;
}

export interface Rows {
  rows: Row[];
  cursor: number;
  move(key: Key): void;
  /** Puts the cursor on the first field that is wrong, and tells whether there is one. */
  showProblem(): boolean;
}

export const MORE = ' more';
const INPUT = ' input';
const PAGE = 8;

/** Advanced fields wait under "More options", unless they hold something: nothing unseen may change a run. */
export function useRows({ parameters, allParameters, answers, reading, input, failure }: FormContent): Rows {
  const [expanded, setExpanded] = useState(false);
  const [place, setPlace] = useState<{ focus?: string; failure?: Failure; insisting?: boolean; by?: Key }>({});
  if (failure !== place.failure) setPlace({ focus: failure?.parameter ?? place.focus, failure });

  const fieldRow = (key: string): Row => {
    const parameter = parameters[key];
    const field = {
      key,
      parameter,
      text: textOf(parameter, answers[key]),
      isPassed: place.by === 'j' || place.by === 'k',
    };
    // A field that is needed and still empty is no mistake until Enter is pressed.
    const problem = place.insisting || answers[key] !== undefined ? reading.problems[key] : undefined;
    return { key, label: parameter.label, field, problem, help: explanation(parameter, allParameters ?? parameters) };
  };
  const used = Object.keys(parameters).filter((key) => reading.used.includes(key));
  const advanced = used.filter((key) => parameters[key].advanced);
  const isOut = (key: string): boolean => expanded || key === place.focus || isChanged(parameters[key], answers[key]);
  const hidden = advanced.filter((key) => !isOut(key)).map((key) => parameters[key].label);
  const more: Link = {
    label: expanded ? '▼ Fewer options' : '▸ More options',
    text: '',
    help: expanded ? 'Hides the options that are not in use.' : hidden.join(' · '),
    hint: expanded ? 'hide' : 'show',
    onOpen: () => setExpanded(!expanded),
  };
  const rows: Row[] = [
    ...(input ? [{ key: INPUT, label: input.label, link: input }] : []),
    ...used.filter((key) => !parameters[key].advanced).map(fieldRow),
    ...(expanded || hidden.length > 0 ? [{ key: MORE, label: more.label, link: more }] : []),
    ...advanced.filter(isOut).map(fieldRow),
  ];

  const focused = rows.findIndex(({ key }) => key === place.focus);
  const cursor =
    focused >= 0
      ? focused
      : Math.max(
          0,
          rows.findIndex(({ field }) => field),
        );
  return {
    rows,
    cursor,
    move: (key) => setPlace({ focus: rows[moved(key, cursor, rows.length, PAGE)].key, failure, by: key }),
    showProblem() {
      const wrong = used.find((key) => reading.problems[key]);
      if (wrong) setPlace({ focus: wrong, failure, insisting: true });
      return wrong !== undefined;
    },
  };
}
