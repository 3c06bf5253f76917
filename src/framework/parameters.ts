import { existsSync } from 'node:fs';
import { PeasError, usageError } from '../core/errors.ts';
import { quoted } from '../core/text/phrases.ts';

export type Value = string | number | boolean | string[] | number[];
/** By key. A key is its flag in camel case: `minR2` is `--min-r2`. */
export type Values = Record<string, Value | undefined>;

interface Described {
  /** For a form: at most 28 characters. */
  label: string;
  /** One or two plain sentences, for --help and under the form. */
  help: string;
  /** What stands for the value in --help, such as FILE. */
  placeholder?: string;
  /** What happens when it is not given and has no default, such as "off" or "the window". */
  absent?: string;
  required?: boolean;
  /** A form keeps it under "more options". */
  advanced?: boolean;
  /** The value names populations, which a form offers as a list: any set, so many in order, or groups as NAME=A+B. */
  populations?: 'any' | 'groups' | number;
  /** A form hides the field when this is false. */
  when?(values: Values): boolean;
}

interface Range {
  min?: number;
  /** An exclusive lower bound. */
  above?: number;
  max?: number;
  integer?: boolean;
  unit?: string;
}

/** Throws a usage error whose text follows the flag's name. */
type Check = (text: string) => unknown;

export type Parameter = Described &
  (
    | { kind: 'flag'; default?: undefined }
    /** A number, or one of `words`, such as auto. */
    | ({ kind: 'number'; default?: number | string; words?: readonly string[] } & Range)
    | ({ kind: 'numbers'; default?: readonly number[] } & Range)
    | { kind: 'choice'; choices: readonly string[]; default?: string }
    /** One of `words`, such as none, stands alone in place of the choices. */
    | { kind: 'choices'; choices: readonly string[]; default?: readonly string[]; words?: readonly string[] }
    | { kind: 'text'; default?: string; repeatable?: boolean; check?: Check }
    /** Separated by commas; with `repeatable`, the flag may also be given many times. */
    | { kind: 'texts'; default?: undefined; repeatable?: boolean; check?: Check }
    /** An input file, or one of `words`, or with `orNumber` a whole number. For `repeatable` see `filesIn`. */
    | { kind: 'file'; default?: undefined; repeatable?: boolean; orNumber?: boolean; words?: readonly string[] }
  );

export type Parameters = Record<string, Parameter>;

type WordOf<P> = P extends { words: readonly (infer Word)[] } ? Word : never;

type GivenValue<P> = P extends { kind: 'number' }
  ? number | WordOf<P>
  : P extends { kind: 'numbers' }
    ? number[]
    : P extends { kind: 'choice'; choices: readonly (infer Choice)[] }
      ? Choice
      : P extends { kind: 'choices'; choices: readonly (infer Choice)[] }
        ? (Choice | WordOf<P>)[]
        : P extends { kind: 'texts' }
          ? string[]
          : string;

/** The values that a tool receives: checked, and with defaults filled in. */
export type ValuesOf<P extends Parameters> = {
  -readonly [Key in keyof P]: P[Key] extends { kind: 'flag' }
    ? boolean
    : P[Key] extends { default: NonNullable<unknown> } | { required: true }
      ? GivenValue<P[Key]>
      : GivenValue<P[Key]> | undefined;
};

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** "a whole number from 1 to 100" */
export function describeRange({ min, above, max, integer, words = [] }: Range & { words?: readonly string[] }): string {
  const kind = [...words, integer ? 'a whole number' : 'a number'].join(' or ');
  if (above !== undefined) return `${kind} above ${above}${max === undefined ? '' : ` and at most ${max}`}`;
  if (min === undefined) return max === undefined ? kind : `${kind} of at most ${max}`;
  return max === undefined ? `${kind} of at least ${min}` : `${kind} from ${min} to ${max}`;
}

function parseNumber(text: string, range: Range): number {
  const { min = -Infinity, above = -Infinity, max = Infinity, integer } = range;
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  const fits =
    value >= min && value > above && value <= max && (integer ? Number.isSafeInteger : Number.isFinite)(value);
  if (!fits) throw usageError(`${quoted(text)} is not ${describeRange(range)}.`);
  return value;
}

function parseChoice(text: string, choices: readonly string[]): string {
  const choice = choices.find((each) => each.toLowerCase() === text.toLowerCase());
  if (choice === undefined) throw usageError(`${quoted(text)} is not one of ${choices.join(', ')}.`);
  return choice;
}

/** The items between commas. A comma within one is written after a backslash. */
export function itemsIn(text: string): string[] {
  return text.split(/(?<!\\),/).map((item) => item.trim().replaceAll('\\,', ','));
}

function parseList<T>(text: string, parse: (item: string) => T): T[] {
  const items = itemsIn(text);
  if (items.every((item) => item === '')) throw usageError('the list is empty.');
  return [...new Set(items.filter((item) => item !== '').map(parse))];
}

/** Cuts the value of a parameter that takes so many populations at a time. */
export function inSetsOf(size: number, names: readonly string[]): string[][] {
  return Array.from({ length: Math.ceil(names.length / size) }, (_, set) => names.slice(set * size, (set + 1) * size));
}

/** So many different populations in order, or if `repeatable` several such sets one after the other. */
function parseOrdered(text: string, size: number, repeatable = false): string[] {
  const names = itemsIn(text);
  if (names.includes('') || (repeatable ? names.length % size !== 0 : names.length !== size)) {
    throw usageError(`${quoted(text)} is not ${size} populations with commas between them.`);
  }
  const repeating = inSetsOf(size, names).find((set) => new Set(set).size < size);
  if (repeating) throw usageError(`${quoted(repeating.join())} names a population twice.`);
  return names;
}

export function isNumberText(text: string): boolean {
  return /^[+-]?\d[\d,.]*(e[+-]?\d+)?$/i.test(text);
}

export function namesFile(parameter: Parameter | undefined, value: unknown): value is string {
  if (parameter?.kind !== 'file' || typeof value !== 'string') return false;
  return !parameter.words?.includes(value) && !(parameter.orNumber && isNumberText(value));
}

/** Reads a value as it is typed after a flag or into a form. The error does not name the parameter. */
export function parseValue(parameter: Parameter, text: string): Value {
  const checked = (item: string, check?: Check): string => {
    if (item === '') throw usageError('the value is empty.');
    check?.(item);
    return item;
  };
  const word = 'words' in parameter ? parameter.words?.find((each) => each === text.trim().toLowerCase()) : undefined;
  switch (parameter.kind) {
    case 'flag':
      return parseChoice(text, ['true', 'false']) === 'true';
    case 'number':
      return word ?? parseNumber(text.trim(), parameter);
    case 'numbers':
      return parseList(text, (item) => parseNumber(item, parameter));
    case 'choice':
      return parseChoice(text.trim(), parameter.choices);
    case 'choices':
      return word ? [word] : parseList(text, (item) => parseChoice(item, parameter.choices));
    case 'texts':
      return typeof parameter.populations === 'number'
        ? parseOrdered(text, parameter.populations, parameter.repeatable)
        : parseList(text, (item) => checked(item, parameter.check));
    case 'text':
      return checked(text, parameter.check);
    case 'file':
      return parameter.orNumber && isNumberText(text)
        ? String(parseNumber(text.replaceAll(',', ''), { min: 1, integer: true }))
        : checked(text);
  }
}

/** The files of a repeatable parameter, which commas part; unless the whole is the name of one. */
export function filesIn(value: string): string[] {
  return existsSync(value) ? [value] : value.split(',');
}

/** Applies `move` to each value that is a path. */
export function movePaths<T extends Values>(parameters: Parameters, values: T, move: (path: string) => string): T {
  const moved = Object.entries(values).map(([key, value]) => {
    if (typeof value !== 'string' || (key !== 'out' && !namesFile(parameters[key], value))) return [key, value];
    const isList = key !== 'out' && 'repeatable' in parameters[key];
    return [key, (isList ? filesIn(value) : [value]).map((path) => move(path)).join()];
  });
  return Object.fromEntries(moved);
}

/** The inverse of `parseValue`. */
export function formatValue(value: Value | readonly (string | number)[]): string {
  if (typeof value === 'object') return value.map((item) => formatValue(item).replaceAll(',', '\\,')).join(',');
  return typeof value === 'number' && value > 0 && value < 1e-4 ? value.toExponential() : String(value);
}

/** Checks values from any origin, typed or still text, and fills in the defaults. */
export function resolveValues(parameters: Parameters, given: Values): Values {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(parameters, key) && given[key] !== undefined);
  if (unknown) throw usageError(`${flagOf(unknown)} is not a flag of this tool.`);

  const values: Values = {};
  for (const [key, parameter] of Object.entries(parameters)) {
    const value = given[key] ?? parameter.default ?? (parameter.kind === 'flag' ? false : undefined);
    if (value === undefined && parameter.required) {
      const choices = 'choices' in parameter ? `: one of ${parameter.choices.join(', ')}` : '';
      throw usageError(`${flagOf(key)} is needed${choices}.`, { parameter: key });
    }
    try {
      values[key] = value === undefined ? undefined : parseValue(parameter, formatValue(value));
    } catch (error) {
      if (!(error instanceof PeasError)) throw error;
      throw usageError(`${flagOf(key)}: ${error.failure.problem}`, { parameter: key });
    }
  }
  return values;
}
