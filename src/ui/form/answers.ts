import { statSync } from 'node:fs';
import { PeasError } from '../../core/errors.ts';
import {
  formatValue,
  namesFile,
  type Parameter,
  type Parameters,
  parseValue,
  type Value,
  type Values,
} from '../../framework/parameters.ts';
import { expandHome } from '../data/paths.ts';

/** What stands in a form's fields, by parameter. A field that was never touched shows its default. */
export type Answers = Record<string, string>;

export interface Reading {
  /** Of the fields that are in use and valid. */
  values: Values;
  problems: Record<string, string>;
  /** The fields that the chosen mode uses. */
  used: string[];
}

export function answersFrom(values: Values): Answers {
  const given = Object.entries(values).filter((entry): entry is [string, Value] => entry[1] !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, formatValue(value)]));
}

export function textOf(parameter: Parameter, answer: string | undefined): string {
  if (answer !== undefined) return answer;
  if (parameter.kind === 'flag') return 'false';
  return parameter.default === undefined ? '' : formatValue(parameter.default);
}

function fileProblem(path: string): string | undefined {
  try {
    return statSync(path).isDirectory() ? 'this is a folder. Tab lists what is in it.' : undefined;
  } catch {
    return 'there is no such file.';
  }
}

function readField(key: string, parameter: Parameter, text: string): { value?: Value; problem?: string } {
  if (text.trim() === '') {
    if (parameter.kind === 'choices' && parameter.default) return { problem: 'tick at least one.' };
    if (parameter.required) return { problem: 'this is needed.' };
    return { value: parameter.default === undefined ? undefined : parseValue(parameter, textOf(parameter, undefined)) };
  }
  try {
    const value = parseValue(parameter, parameter.kind === 'file' || key === 'out' ? expandHome(text) : text);
    const problem = namesFile(parameter, value) ? fileProblem(value) : undefined;
    return problem ? { problem } : { value };
  } catch (error) {
    if (!(error instanceof PeasError)) throw error;
    return { problem: error.failure.problem };
  }
}

/** Checks every field. What stands in a hidden field is kept, but has no part in the run. */
export function readAnswers(parameters: Parameters, answers: Answers): Reading {
  const fields = Object.entries(parameters).map(([key, parameter]) => ({
    key,
    ...readField(key, parameter, textOf(parameter, answers[key])),
  }));
  const all = Object.fromEntries(fields.map(({ key, value }) => [key, value]));
  const used = fields.filter(({ key }) => parameters[key].when?.(all) ?? true);
  return {
    values: Object.fromEntries(used.filter(({ value }) => value !== undefined).map(({ key, value }) => [key, value])),
    problems: Object.fromEntries(used.flatMap(({ key, problem }) => (problem ? [[key, problem]] : []))),
    used: used.map(({ key }) => key),
  };
}

export function isChanged(parameter: Parameter, answer: string | undefined): boolean {
  return textOf(parameter, answer) !== textOf(parameter, undefined);
}
