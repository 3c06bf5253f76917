import { type Command, Option } from 'commander';
import { flagOf, formatValue, type Parameter, type Parameters, resolveValues } from '../framework/parameters.ts';

const PLACEHOLDERS = {
  number: 'N',
  numbers: 'LIST',
  choice: 'NAME',
  choices: 'LIST',
  text: 'TEXT',
  texts: 'LIST',
  file: 'FILE',
};

/** "--maf F" */
function flagSyntax(key: string, parameter: Parameter): string {
  return parameter.kind === 'flag'
    ? flagOf(key)
    : `${flagOf(key)} <${parameter.placeholder ?? PLACEHOLDERS[parameter.kind]}>`;
}

function flagHelp(parameter: Parameter): string {
  const sentences = [parameter.help];
  const preset = parameter.default === undefined ? parameter.absent : formatValue(parameter.default);
  if ('choices' in parameter) {
    sentences.push(`${parameter.kind === 'choice' ? 'One' : 'Any'} of ${parameter.choices.join(', ')}.`);
  }
  if (parameter.required) sentences.push('Required.');
  else if (parameter.kind === 'choices' && preset === parameter.choices.join(',')) sentences.push('Default: all.');
  else if (preset !== undefined) sentences.push(`Default: ${preset}.`);
  return sentences.join(' ');
}

/** Values stay text here; the tool's own definition checks them. */
export function optionFor(key: string, parameter: Parameter): Option {
  const option = new Option(flagSyntax(key, parameter), flagHelp(parameter));
  // Commander would take --no-tree as the negation of a --tree.
  option.negate = false;
  if ('repeatable' in parameter && parameter.repeatable) {
    option.argParser((text: string, earlier?: string) => {
      // Once joined, a name too few here and one too many there would pass for two whole sets.
      if (typeof parameter.populations === 'number') resolveValues({ [key]: parameter }, { [key]: text });
      return earlier === undefined ? text : `${earlier},${text}`;
    });
  }
  return option;
}

export function addFlags(command: Command, heading: string, parameters: Parameters): void {
  command.optionsGroup(heading);
  for (const [key, parameter] of Object.entries(parameters)) command.addOption(optionFor(key, parameter));
}
