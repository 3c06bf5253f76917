import type { CheckText } from '../../core/checks.ts';
import { counted, listed } from '../../core/text/phrases.ts';
import { flagOf, type Parameters } from '../../framework/parameters.ts';
import { block, text } from './markup.ts';

const FLAG = /--[a-z][a-z\d-]*/g;

/** A flag must not break across lines. */
function paragraph(said: string, className?: string): string {
  return text('p', said, className).replace(FLAG, '<code>$&</code>');
}

/** The reader may have used the workbench, and never have seen a flag. */
function fieldNames(said: string, parameters: Parameters): string {
  const flags = new Set(said.match(FLAG));
  const fields = Object.entries(parameters).flatMap(([key, { label }]) =>
    flags.has(flagOf(key)) ? [`${flagOf(key)} is "${label}"`] : [],
  );
  return fields.length > 0 ? paragraph(`In the workbench's form, ${listed(fields)}.`, 'byline') : '';
}

/** The warnings, or that there are none, and then the notes. */
export function checkList(checks: readonly CheckText[], parameters: Parameters): string {
  const [warnings, notes] = ['warning', 'note'].map((level) => checks.filter((check) => check.level === level));
  const entry = ({ code, level, text: said }: CheckText): string =>
    block(
      'div',
      [
        text('h3', `${level === 'warning' ? 'Warning' : 'Note'}: ${code}`),
        paragraph(said),
        fieldNames(said, parameters),
      ],
      `check ${level}`,
    );
  const verdict =
    warnings.length > 0
      ? text(
          'p',
          `Read ${warnings.length > 1 ? `these ${counted(warnings.length, 'warning')}` : 'this warning'} before the results. The manual's page of checks explains each under its code.`,
        )
      : text('p', 'No check found a reason to doubt the results.', 'check passed');
  return [verdict, ...warnings.map(entry), ...notes.map(entry)].join('\n');
}
