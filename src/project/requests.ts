/** Each step as the plain command that it is, to be run in the project's folder. */
import type { Values } from '../framework/parameters.ts';
import type { RunRequest } from '../framework/tool.ts';
import { namesApart, type PopulationChoice } from '../steps/sets/look.ts';
import { SET_NAMES, type SetName, setFileName } from '../steps/sets/set-file.ts';
import { DATA_STEP, type ProjectAnalysis, prefixOf, type SnpSet, stepFolder } from './project.ts';

/** What makes a tool's files few and small, wherever it has such a flag. The project's file can ask for more. */
const SPARING: Values = { report: ['none'], matrix: ['tsv'], noReplicates: true };

/** The set from which another is cut. */
export function baseSet(snps: SnpSet): SetName {
  return SET_NAMES.find((name) => name === snps) ?? 'common';
}

export function setFile(snps: SnpSet, folder = stepFolder(DATA_STEP), apart?: readonly string[]): string {
  return `${folder}/${setFileName(baseSet(snps), apart)}`;
}

/** The tools whose results are of populations, and not of individuals. */
const OF_POPULATIONS = 'stats diversity sfs ne f-stats pop-dist amova mantel ld haplo-share fst-scan outliers'.split(
  ' ',
);

/** An analysis that names its own populations gets those. */
export function apartFrom(tool: string, { pop, pops, popColumn }: Values, choices: PopulationChoice[]): string[] {
  return OF_POPULATIONS.includes(tool) && !(pop || pops || popColumn) ? namesApart(choices) : [];
}

export function requestOf({ name, tool, snps, values, apart }: ProjectAnalysis, seed: number): RunRequest {
  const sparing = Object.entries(SPARING).filter(([key]) => Object.hasOwn(tool.parameters, key));
  return {
    tool: tool.name,
    inputs: [setFile(snps, undefined, apart)],
    values: { seed, ...Object.fromEntries(sparing), ...values, out: prefixOf(name), force: true },
  };
}
