import type { Command } from 'commander';
import { inputParameters } from '../framework/input-parameters.ts';
import type { Values } from '../framework/parameters.ts';
import { runParameters } from '../framework/run-parameters.ts';
import { allParameters, type Tool } from '../framework/tool.ts';
import { describeOutputs } from '../framework/tool-outputs.ts';
import { addFlags } from './flags.ts';
import { addDisplayFlags } from './foreground.ts';
import { addPlaceFlags, type RunFlags, runAsAsked } from './run-place.ts';

const INPUT_USAGE = { genotypes: 'INPUT... ', matrix: 'MATRIX ', record: 'FILE.run.json ', none: '' };

function closingHelp(tool: Tool): string {
  const outputs = describeOutputs(tool.outputs);
  const width = Math.max(0, ...outputs.map(({ name }) => name.length));
  const files = outputs.map(({ name, about }) => `  ${name.padEnd(width)}  ${about}`);
  return [
    '',
    'Example:',
    `  peas ${tool.example}`,
    '',
    'Outputs:',
    ...(files.length > 0 ? files : ['  Printed only.']),
  ].join('\n');
}

export function addToolCommand(program: Command, tool: Tool): void {
  const command = program
    .command(tool.name)
    .helpGroup(`${tool.group}:`)
    .description(`${tool.purpose}.`)
    .usage(`${INPUT_USAGE[tool.input]}[flags]`)
    .allowExcessArguments()
    .addHelpText('after', () => closingHelp(tool));

  addFlags(command, 'Flags:', tool.parameters);
  if (tool.input === 'genotypes') addFlags(command, 'Choosing and reading data:', inputParameters);
  addFlags(command, 'Running:', runParameters);
  addDisplayFlags(command);
  addPlaceFlags(command);

  command.action(async (flags: Values & RunFlags) => {
    const values = Object.fromEntries(Object.keys(allParameters(tool)).map((key) => [key, flags[key]]));
    await runAsAsked({ tool: tool.name, inputs: command.args, values }, flags);
  });
}
