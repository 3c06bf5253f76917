/** A project as the plain commands that write the same bytes. */
import { forShell, forTerminal } from '../core/text/escape.ts';
import { resolveValues } from '../framework/parameters.ts';
import { commandLine, commandWords } from '../framework/request.ts';
import { allParameters } from '../framework/tool.ts';
import { namingWords } from './data/naming-flags.ts';
import { drawsSnps, setsDefinition } from './data/parameters.ts';
import { chosenSteps } from './mistakes.ts';
import { DATA_STEP, PAPER_STEP, PROJECT_FILE, type Project, stepFolder } from './project.ts';
import { requestOf } from './requests.ts';
import { ProjectState } from './steps/state.ts';

export function projectScript(project: Project, only?: string[]): string {
  const state = new ProjectState(project);
  const chosen = chosenSteps(state, only);
  const { inputs, data, filters, seed } = project;
  const values = { ...data, ...filters, seed: drawsSnps(filters) ? seed : undefined };
  const sets = commandWords(setsDefinition, { tool: setsDefinition.name, inputs, values });
  const lines = [
    '#!/bin/sh',
    `# Run this in the folder of ${PROJECT_FILE}. It writes the files of each step as peas run does.`,
    'set -e',
    '',
    ['peas', ...sets, ...namingWords(project), '--dir', stepFolder(DATA_STEP), '--force'].map(forShell).join(' '),
  ];
  for (const analysis of project.analyses.filter(({ name }) => chosen.has(name))) {
    const { tool, name } = analysis;
    const request = requestOf(analysis, seed);
    if (!tool.draws?.(resolveValues(allParameters(tool), request.values) as never)) request.values.seed = undefined;
    const verdict = state.verdict(name);
    if (verdict.state === 'skipped') lines.push(`# ${name} is skipped: ${forTerminal(verdict.reason ?? '')}`);
    else lines.push(commandLine(tool, request));
  }
  if (chosen.has(PAPER_STEP))
    lines.push('', '# The report and the paper join all these results. Only peas run writes them.');
  return `${lines.join('\n')}\n`;
}
