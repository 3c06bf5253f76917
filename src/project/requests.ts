/** Each step as the plain command that it is, to be run in the project's folder. */
import type { Values } from '../framework/parameters.ts';
import type { RunRequest } from '../framework/tool.ts';
import { SET_NAMES, type SetName } from '../steps/sets/set-file.ts';
import { DATA_STEP, type ProjectAnalysis, prefixOf, type SnpSet, stepFolder } from './project.ts';

/** What makes a tool's files few and small, wherever it has such a flag. The project's file can ask for more. */
const SPARING: Values = { report: ['none'], matrix: ['tsv'], noReplicates: true };

/** The set from which another is cut. */
export function baseSet(snps: SnpSet): SetName {
  return SET_NAMES.find((name) => name === snps) ?? 'common';
}

export function setFile(snps: SnpSet, folder = stepFolder(DATA_STEP)): string {
  return `${folder}/${baseSet(snps)}.set`;
}

export function requestOf({ name, tool, snps, values }: ProjectAnalysis, seed: number): RunRequest {
  const sparing = Object.entries(SPARING).filter(([key]) => Object.hasOwn(tool.parameters, key));
  return {
    tool: tool.name,
    inputs: [setFile(snps)],
    values: { seed, ...Object.fromEntries(sparing), ...values, out: prefixOf(name), force: true },
  };
}
