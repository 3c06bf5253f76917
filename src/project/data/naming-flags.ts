/** The sections `samples` and `populations` of a project, as flags of peas sets. Each may be given many times. */
import { usageError } from '../../core/errors.ts';
import { quoted } from '../../core/text/phrases.ts';
import { parseColour } from '../../figures/palette.ts';
import { flagOf } from '../../framework/parameters.ts';
import type { Project } from '../project.ts';

export const NAMING_FLAGS = {
  leaveOut: ['SAMPLE=REASON', 'Leave out a sample.'],
  relabel: ['SAMPLE=POP', 'Give a sample another population.'],
  merge: ['POP=INTO', 'Make a population part of another, or of a new one.'],
  order: ['POP', 'The next population in the order of tables and figures.'],
  name: ['POP=NAME', 'The name to print for a population. *…* is italic.'],
  color: ['POP=COLOUR', 'The colour of a population.'],
  apart: ['POP', 'A label that is no population. The sets SET-pops.set lack its samples.'],
};

type Naming = Pick<Project, 'samples' | 'populations'>;
type Key = keyof typeof NAMING_FLAGS;

export function namingWords({ samples, populations }: Naming): string[] {
  const words = (key: Key, name: string, value?: string): string[] =>
    value === undefined ? [] : [flagOf(key), `${name.replace(/[\\=]/g, '\\$&')}=${value}`];
  return [
    ...(['leaveOut', 'relabel', 'merge'] as const).flatMap((key) =>
      samples[key].flatMap((pair) => words(key, ...pair)),
    ),
    ...populations.flatMap(({ name, label, colour, apart }) => [
      ...[flagOf('order'), name],
      ...words('name', name, label),
      ...words('color', name, colour),
      ...(apart ? [flagOf('apart'), name] : []),
    ]),
  ];
}

/** The inverse. A backslash lets a name hold an equals sign. */
export function readNaming(flags: Partial<Record<Key, string[]>>): Naming {
  const pairs = (key: Key): [string, string][] =>
    (flags[key] ?? []).map((text) => {
      const [, name, value = ''] = /^((?:\\.|[^\\=])+)(?:=(.*))?$/s.exec(text) ?? [];
      const isWrong = key === 'color' ? !parseColour(value) : key !== 'leaveOut' && !value;
      if (name === undefined || isWrong)
        throw usageError(`${flagOf(key)}: ${quoted(text)} is not ${NAMING_FLAGS[key][0]}.`);
      return [name.replace(/\\(.)/g, '$1'), value];
    });
  const [labels, colours] = [new Map(pairs('name')), new Map(pairs('color'))];
  const names = new Set([...(flags.order ?? []), ...labels.keys(), ...colours.keys(), ...(flags.apart ?? [])]);
  return {
    samples: { leaveOut: pairs('leaveOut'), relabel: pairs('relabel'), merge: pairs('merge') },
    populations: [...names].map((name) => ({
      name,
      label: labels.get(name),
      colour: parseColour(colours.get(name) ?? ''),
      ...(flags.apart?.includes(name) && { apart: true }),
    })),
  };
}
