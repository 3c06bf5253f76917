/** Messages name flags; the workbench names its fields instead. */
import type { Failure } from '../../core/errors.ts';
import { flagOf, type Parameter, type Parameters } from '../../framework/parameters.ts';

const QUOTES_A_COMMAND = /\b(peas [a-z]|(plink[\d.]*|bcftools|vcftools|sbatch) -*[a-z])/;
/** A flag, with the verb before it and what may be its value. */
const FLAG = /(?:\b([Gg]ive|[Uu]se|[Tt]ry|[Aa]dd) )?(--[a-z][a-z\d-]*)(?: (?!--)([^\s,;:()]*[^\s,;:().]))?/g;

function isValueOf(parameter: Parameter, word: string): boolean {
  if (parameter.kind === 'flag') return false;
  if ('choices' in parameter) return parameter.choices.includes(word);
  return /^-?\d/.test(word) || ('words' in parameter && parameter.words?.includes(word) === true);
}

function asField(parameter: Parameter, verb: string | undefined, value: string | undefined): string {
  const field = `"${parameter.label}"`;
  if (!verb) return value ? `${field} set to ${value}` : field;
  const told = value ? `set ${field} to ${value}` : `${parameter.kind === 'flag' ? 'tick' : 'set'} ${field}`;
  return verb === verb.toLowerCase() ? told : told[0].toUpperCase() + told.slice(1);
}

/** A command that a sentence quotes stays as it is. */
export function inFormWords(text: string, parameters: Parameters): string {
  const byFlag = new Map(Object.entries(parameters).map(([key, parameter]) => [flagOf(key), parameter]));
  const reworded = (found: string, verb: string | undefined, flag: string, word: string | undefined): string => {
    const parameter = byFlag.get(flag);
    const value = parameter && word !== undefined && isValueOf(parameter, word) ? word : undefined;
    const rest = word === undefined || value ? '' : ` ${word}`;
    return parameter ? asField(parameter, verb, value) + rest : found;
  };
  const inSentence = (sentence: string): string => {
    const command = sentence.search(QUOTES_A_COMMAND);
    const end = command < 0 ? sentence.length : command;
    return sentence.slice(0, end).replace(FLAG, reworded) + sentence.slice(end);
  };
  return text
    .split(/(?<=\. )/)
    .map(inSentence)
    .join('');
}

export function failureInFormWords(failure: Failure, parameters: Parameters): Failure {
  return { ...failure, problem: inFormWords(failure.problem, parameters) };
}
