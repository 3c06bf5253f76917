/** Some analyses again under other filters or without some samples, in a temporary folder. For robustness. */
import { join } from 'node:path';
import type { Values } from '../../framework/parameters.ts';
import { toolNamed } from '../../framework/registry.ts';
import { runTool } from '../../framework/run.ts';
import type { ToolResult } from '../../framework/tool.ts';
import { ScratchFolder } from '../../jobs/owned-folders.ts';
import { makeSets } from '../data/make-sets.ts';
import { DATA_STEP, stepFolder } from '../project.ts';
import { apartFrom, requestOf, setFile } from '../requests.ts';
import { refusalIn, type StepContext } from '../run.ts';
import { readData } from '../status.ts';

export interface Change {
  /** In place of the project's. */
  filters?: Values;
  /** Besides those that the project leaves out. */
  leaveOut?: string[];
}

export interface RerunResults {
  samples: number;
  /** Of the set `common`. Both are 0 where the filters leave nothing. */
  snps: number;
  /** Undefined where the data cannot bear a tool. */
  results: (ToolResult | undefined)[];
}

async function unlessRefused<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error) => (refusalIn(error) === undefined ? Promise.reject(error) : undefined));
}

/** Each tool gets its usual set of SNPs. Without a change, those are the project's own. */
export async function rerun(
  { state: { project }, resources, options: given }: StepContext,
  { filters, leaveOut = [] }: Change,
  requests: { tool: string; values: Values }[],
): Promise<RerunResults> {
  const { inputs, data, seed, populations } = project;
  const options = { ...given, beforeCommit: undefined, diagnosed: true };
  const scratch = new ScratchFolder();
  try {
    const work = scratch.path('rerun');
    const own = filters || leaveOut.length > 0 ? undefined : readData(project);
    const folder = own ? stepFolder(DATA_STEP) : work;
    const samples = {
      ...project.samples,
      leaveOut: [...project.samples.leaveOut, ...leaveOut.map((name): [string, string] => [name, ''])],
    };
    const values = { ...data, ...(filters ?? project.filters), ...resources, seed };
    const facts = own
      ? { samples: own.samples.filter(({ kept }) => kept).length, sets: own.snps }
      : (await unlessRefused(makeSets({ inputs, values, samples, populations }, folder, options)))?.report.facts;
    if (!facts) return { samples: 0, snps: 0, results: requests.map(() => undefined) };
    const results: RerunResults['results'] = [];
    for (const [index, request] of requests.entries()) {
      const tool = await toolNamed(request.tool);
      const snps = tool.analysis?.snps ?? 'all';
      const usual = requestOf({ name: tool.name, tool, snps, values: request.values, needs: [] }, seed);
      const placed = { ...usual.values, ...resources, out: join(work, String(index)) };
      const set = setFile(snps, folder, apartFrom(tool.name, request.values, populations));
      results.push(await unlessRefused(runTool({ tool: tool.name, inputs: [set], values: placed }, options)));
    }
    return { samples: facts.samples as number, snps: (facts.sets as { common: number }).common, results };
  } finally {
    scratch.remove();
  }
}
