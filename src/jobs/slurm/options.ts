/** The user's own options for sbatch. */
import { usageError } from '../../core/errors.ts';

/** The job is found, followed and chained by these. With the last four, sbatch would print no job ID. */
const RESERVED =
  'array job-name output error chdir wrap wait test-only kill-on-invalid-dep quiet help usage version'.split(' ');
/** Their letters, also behind those that take no value, as in -HQ. */
const RESERVED_LETTER = /^-[HOsv]*([aJoeDWQhV])/;

/** sbatch takes any start of an option's name for the option. */
function reservedBy(word: string): string | undefined {
  const [start, letter] = [/^--([^=]+)/.exec(word)?.[1], RESERVED_LETTER.exec(word)?.[1]];
  const name = start && RESERVED.find((each) => each.startsWith(start));
  return name ? `--${name}` : letter && `-${letter}`;
}

function refuse(problem: string): never {
  throw usageError(`--sbatch: ${problem}`, { parameter: 'sbatch' });
}

/** Splits at blanks outside quotes, as a shell would, but expands nothing. */
export function sbatchWords(text = ''): string[] {
  const word = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
  if (text.replace(word, '').trim() !== '') refuse('a quote is not closed.');
  const words = (text.match(word) ?? []).map((each) => each.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  if (words[0]?.startsWith('-') === false) refuse('give options of sbatch, as in "--partition=short --time=2:00:00".');
  const reserved = words.map(reservedBy).find(Boolean);
  if (reserved) refuse(`peas could not follow a job with ${reserved}. Leave it out.`);
  return words;
}

export function partitionIn(words: string[]): string | undefined {
  return [...words.join(' ').matchAll(/(?:^| )(?:--par(?:t|ti|tit|titi|titio|tition)[= ]|-p ?)(\S+)/g)].at(-1)?.[1];
}

export function setsMemory(words: string[]): boolean {
  return words.some((word) => /^--mem(-per-[cg]pu)?(=|$)/.test(word));
}
