import { useState } from 'react';
import type { Line } from '../../figures/text/line.ts';
import { useTextEditing } from '../hooks/use-text-editing.ts';
import { SEARCH_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';

export interface Search {
  text: string;
  typing: boolean;
  /** For the start of a status line; empty while there is no search. */
  line: Line;
}

/** `onChange` hears each new text. A search that starts `atOnce` leaves Enter and Escape to its list. */
export function useSearch(
  onChange: (text: string) => void,
  { offered = true, atOnce = false, hinted = true } = {},
): Search {
  const [text, setText] = useState('');
  const [started, setStarted] = useState(false);
  const typing = started || atOnce;
  const change = (typed: string): void => {
    // Elsewhere a slash starts a search, so it is typed here too.
    const next = atOnce ? typed.replace(/^\//, '') : typed;
    setText(next);
    onChange(next);
  };
  const clear = (): void => {
    setStarted(false);
    change('');
  };
  useKeys(
    SEARCH_KEYS,
    {
      start: !typing && (() => setStarted(true)),
      accept: started && (() => setStarted(false)),
      clear: !atOnce && (started || text !== '') && clear,
    },
    { active: offered, hints: hinted ? {} : { start: '' } },
  );
  useTextEditing({ text, onChange: change, active: offered && typing });
  return { text, typing, line: typing || text ? [{ text: `/${text}${typing ? '_' : ''}  `, bold: true }] : [] };
}

/** Whether every word of a search occurs in a text, in either case. */
export function matcher(search: string): (text: string) => boolean {
  const words = search.toLowerCase().split(' ').filter(Boolean);
  return (text) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}

const COMPARISON = /^([<>]=?|=)(.*)$/;

function numberIn(text: string): number {
  return text === '' ? Number.NaN : Number(text);
}

function comparer(sign: string, wanted: string): (field: string) => boolean {
  const limit = wanted.endsWith('%') ? Number(`${wanted.slice(0, -1) || 'x'}e-2`) : numberIn(wanted);
  if (Number.isNaN(limit)) return sign === '=' && wanted ? (field) => field.toLowerCase() === wanted : () => true;
  return (field) => {
    const value = numberIn(field);
    return sign.includes(value < limit ? '<' : value > limit ? '>' : value === limit ? '=' : '?');
  };
}

/** As `matcher`, but a word such as >0.5, >50% or =CEU tests one field of the row. */
export function rowMatcher(search: string): (text: string, field: () => string) => boolean {
  const words = search
    .replace(/([<>=]) +/g, '$1')
    .toLowerCase()
    .split(' ');
  const hasWords = matcher(words.filter((word) => !COMPARISON.test(word)).join(' '));
  const tests = words.flatMap((word) => {
    const [, sign, wanted] = COMPARISON.exec(word) ?? [];
    return sign ? [comparer(sign, wanted)] : [];
  });
  return (text, field) => tests.every((test) => test(field())) && hasWords(text);
}
