import { usageError } from '../core/errors.ts';
import { forShell } from '../core/text/escape.ts';
import { filesIn, flagOf, formatValue, inSetsOf, namesFile, resolveValues, type Values } from './parameters.ts';
import { allParameters, type RunRequest, type Tool } from './tool.ts';
import { knownEndings, type Output } from './tool-outputs.ts';

/** The words after `peas`, without values that are the default anyway. */
export function commandWords(tool: Tool, { inputs, values }: RunRequest): string[] {
  const words = [tool.name, ...inputs.map((input) => (input.startsWith('-') ? `./${input}` : input))];
  for (const [key, parameter] of Object.entries(allParameters(tool))) {
    const value = values[key];
    if (value === undefined || value === false) continue;
    if (parameter.default !== undefined && formatValue(value) === formatValue(parameter.default)) continue;
    if (parameter.kind === 'flag') words.push(flagOf(key));
    else if (Array.isArray(value) && typeof parameter.populations === 'number') {
      for (const set of inSetsOf(parameter.populations, value as string[])) words.push(flagOf(key), formatValue(set));
    } else words.push(flagOf(key), formatValue(value));
  }
  return words;
}

export function commandLine(tool: Tool, request: RunRequest): string {
  return ['peas', ...commandWords(tool, request)].map(forShell).join(' ');
}

export function outputPrefix(tool: Tool, values: Values): string {
  return (values.out as string | undefined) ?? `peas-${tool.name}`;
}

/** Throws a usage error for anything wrong that shows without reading a file; returns the values with defaults. */
export function checkRequest(tool: Tool, { inputs, values: given }: RunRequest): Values {
  const example = `For example: peas ${tool.example}`;
  if (tool.input === 'none' && inputs.length > 0) throw usageError(`${tool.name} takes no input file. ${example}`);
  if (tool.input === 'matrix' && inputs.length !== 1)
    throw usageError(`${tool.name} takes one matrix file. ${example}`);
  if (tool.input === 'record' && inputs.length !== 1)
    throw usageError(`${tool.name} takes one run record, PREFIX.TOOL.run.json. ${example}`);
  if (tool.input === 'genotypes' && inputs.length === 0)
    throw usageError(`${tool.name} needs a genotype file. ${example}`);
  const values = resolveValues(allParameters(tool), given);
  tool.check?.(values as never);
  return values;
}

export function writesFiles(tool: Tool, values: Values): boolean {
  return tool.outputs.length > 0 && !tool.printsOnly?.(values as never);
}

/** What every tool that writes anything leaves beside its outputs. */
export function runFiles({ name }: Tool): Record<'log' | 'record', Output> {
  return {
    log: { ending: `.${name}.log`, kind: 'other', about: 'what was done' },
    record: { ending: `.${name}.run.json`, kind: 'other', about: 'the record, to open, plot or rerun' },
  };
}

/** The endings of all outputs that are known before the data is read, so that a run in their way stops at once. */
export function plannedEndings(tool: Tool, values: Values): string[] {
  if (!writesFiles(tool, values)) return [];
  return knownEndings([...tool.outputs, ...Object.values(runFiles(tool))], values as never, values.gzip === true);
}

/** The files that parameters name. */
export function parameterFiles(tool: Tool, values: Values): string[] {
  return Object.entries(allParameters(tool)).flatMap(([key, parameter]) => {
    const value = values[key];
    if (!namesFile(parameter, value)) return [];
    return 'repeatable' in parameter && parameter.repeatable ? filesIn(value) : [value];
  });
}
