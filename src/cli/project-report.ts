/** A project's steps and warnings, as the command line prints them. */
import { join, relative } from 'node:path';
import { describeFailure } from '../core/errors.ts';
import { forTerminal } from '../core/text/escape.ts';
import { counted, duration, listed } from '../core/text/phrases.ts';
import { abilitiesOf, type Labelled, labelledLines, paint } from '../figures/text/line.ts';
import { padEnd, widest } from '../figures/text/width.ts';
import { inProjectWords, PAPER_STEP, type Project, RESULTS, stepFolder } from '../project/project.ts';
import type { ProjectRun } from '../project/run.ts';
import { describeHeadline, type ProjectStatus, type StepStatus } from '../project/status.ts';
import type { DisplayFlags } from './foreground.ts';

/** Each entry's text is wrapped on a terminal, and stays on one line elsewhere, where grep finds it. */
export function printLabelled(entries: Labelled[], { ascii }: DisplayFlags): void {
  const { isTTY, columns } = process.stdout;
  const abilities = abilitiesOf(isTTY === true, ascii === true);
  const width = isTTY ? Math.max(40, columns || 80) : Number.POSITIVE_INFINITY;
  const safe = entries.map(({ label, text }) => ({ label: forTerminal(label), text: forTerminal(text) }));
  const lines = labelledLines(safe, width, widest(safe.map(({ label }) => label)) + 2);
  process.stdout.write(lines.map((line) => `${paint(line, abilities)}\n`).join(''));
}

function describeStep({ name, state, reason, headlines, before, files }: StepStatus): string {
  if (reason !== undefined) return reason;
  if (name === PAPER_STEP || headlines.length === 0) return counted(files.length, 'file');
  return headlines.map((each) => `${each.label} ${describeHeadline(each, state === 'ran' ? before : [])}`).join('; ');
}

/** Once released, a key stays. */
function statusJson(status: ProjectStatus | ProjectRun, warnings: string[]): string {
  const [failure] = 'failures' in status ? status.failures : [];
  const steps = status.steps.map(({ name, state, reason = null, headlines, before = null, files }) => ({
    name,
    state,
    reason,
    headlines,
    before,
    outputs: files,
  }));
  const warned = status.checks.filter(({ level }) => level === 'warning').map(({ text }) => text);
  return JSON.stringify({
    steps,
    checks: status.checks,
    ...(failure && { error: { kind: failure.kind, text: describeFailure(failure) } }),
    warnings: [...warned, ...warnings],
    running: status.running !== undefined,
  });
}

export function pathFromHere({ folder }: Pick<Project, 'folder'>, path = ''): string {
  const near = relative('.', join(folder, path)) || '.';
  return near.startsWith('..') ? join(folder, path) : near;
}

function closingLine(project: Pick<Project, 'folder'>, status: ProjectStatus | ProjectRun): string {
  const named = (state: string): string[] =>
    status.steps.filter((step) => step.state === state).map(({ name }) => name);
  const [stale, failed, ran] = ['stale', 'failed', 'ran'].map(named);
  const folder = pathFromHere(project);
  const command = `peas run${folder === '.' ? '' : ` ${folder}`}`;
  if (status.running) return `A run is under way (process ${status.running.pid} on ${status.running.host}).`;
  if (failed.length > 0) return `${listed(failed)} failed. Once that is mended, ${command} goes on from there.`;
  if (stale.length > 0)
    return `${counted(stale.length, 'step is', 'steps are')} out of date. To do what is left: ${command}`;
  if (!('seconds' in status) || ran.length === 0) return 'Everything is up to date.';
  return `Ran ${counted(ran.length, 'step')} in ${duration(status.seconds * 1000)}. Everything is up to date.`;
}

export function printStatus(
  project: Pick<Project, 'folder'>,
  status: ProjectStatus | ProjectRun,
  flags: DisplayFlags,
): void {
  const own = 'warnings' in status ? status.warnings : [];
  if (flags.json) return void process.stdout.write(`${statusJson(status, own)}\n`);
  const checks = status.checks.filter(({ level }) => level === 'warning' || flags.verbose);
  const warnings = [
    ...checks.map((check) => ({
      label: check.level === 'warning' ? 'Warning' : 'Note',
      text: `${check.step}: ${inProjectWords(check)}`,
    })),
    ...own.map((text) => ({ label: 'Warning', text })),
  ];
  if (flags.quiet) {
    for (const { label, text } of warnings) process.stderr.write(`${label}: ${forTerminal(text)}\n`);
    return;
  }
  const [names, states] = (['name', 'state'] as const).map((key) => widest(status.steps.map((step) => step[key])));
  printLabelled(
    status.steps.map((step) => ({
      label: `${padEnd(step.name, names)}  ${padEnd(step.state, states)}`,
      text: describeStep(step),
    })),
    flags,
  );
  process.stdout.write('\n');
  printLabelled(warnings, flags);
  const hasReport = /fresh|ran/.test(status.steps.at(-1)?.state ?? '');
  const [page, paper] = [`${RESULTS}/report.html`, stepFolder(PAPER_STEP)].map((path) => pathFromHere(project, path));
  const report = hasReport ? `\nThe paper: ${paper}/\nThe report: ${page}` : '';
  process.stdout.write(`${warnings.length > 0 ? '\n' : ''}${closingLine(project, status)}${report}\n`);
}
