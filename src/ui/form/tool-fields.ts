import { resolve } from 'node:path';
import { movePaths, type Parameters } from '../../framework/parameters.ts';
import { allParameters, type RunRequest, type Tool } from '../../framework/tool.ts';
import { fromHere } from '../data/paths.ts';
import { whereParameters } from '../jobs/where.ts';
import { type Answers, isChanged } from './answers.ts';

/** The fields of a tool's form. The workbench asks before it replaces files, so --force is not among them. */
export function formParameters(
  tool: Tool,
  slurm: boolean,
  withoutFile: string | undefined,
  prefix: string,
): Parameters {
  const { force: _force, out, ...others } = allParameters(tool);
  const saveAs: Parameters = tool.outputs.length > 0 ? { out: { ...out, absent: prefix } } : {};
  if (others.pops) others.pops = { ...others.pops, absent: withoutFile };
  return { ...others, ...saveAs, ...(slurm ? whereParameters : {}) };
}

/** Settings are remembered. Names of samples, files, outputs and seeds belong to one data set, and are not. */
export function worthRemembering(tool: Tool, parameters: Parameters, answers: Answers): Answers {
  const isSetting = (key: string): boolean =>
    key in tool.parameters
      ? !['text', 'texts', 'file'].includes(parameters[key].kind)
      : ['threads', 'memory', ...Object.keys(whereParameters)].includes(key);
  return Object.fromEntries(
    Object.entries(answers).filter(
      ([key, text]) => key in parameters && isSetting(key) && isChanged(parameters[key], text),
    ),
  );
}

/** A request of a job that was started in `directory`, with paths that hold from here. */
export function relocated(tool: Tool, { inputs, values }: RunRequest, directory: string): RunRequest {
  const move = (path: string): string => fromHere(resolve(directory, path));
  return { tool: tool.name, inputs: inputs.map(move), values: movePaths(allParameters(tool), values, move) };
}
