import { existsSync, statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { beyondDiagnosis } from '../core/checks.ts';
import { isFile } from '../core/formats/companions.ts';
import { indexesOf } from '../core/formats/indexes/files.ts';
import { MEGABYTE } from '../core/limits.ts';
import { grouped } from '../core/text/phrases.ts';
import { withPalette } from '../figures/arrange.ts';
import { fingerprintOf, type InputFingerprint, InputWatch } from '../jobs/fingerprint.ts';
import { DroppedOutputs, Outputs, outputFolder } from '../jobs/outputs.ts';
import type { Progress } from '../jobs/runner.ts';
import { clearAbandonedStaging } from '../jobs/staging.ts';
import { oldFilesBeside, oldFilesCheck } from './old-files.ts';
import type { Values } from './parameters.ts';
import { toolNamed } from './registry.ts';
import {
  checkRequest,
  commandLine,
  outputPrefix,
  parameterFiles,
  plannedEndings,
  runFiles,
  writesFiles,
} from './request.ts';
import { noLabels, recordText, runLog, runRecord } from './run-record.ts';
import { type Resources, type RunOptions, type Session, settleResources, withSession } from './session.ts';
import { sizeForecaster } from './size-forecast.ts';
import type { RunReport, RunRequest, Tool, ToolContext } from './tool.ts';

export function drawSeed(): number {
  return Math.floor(Math.random() * 2 ** 31);
}

function isLarge(path: string): boolean {
  return isFile(path) && statSync(path).size > 4 * MEGABYTE;
}

export interface PreparedRun {
  tool: Tool;
  /** What is decided now where the request leaves it open. */
  settled: Resources & { out: string; seed: number };
  /** All of them, with defaults filled in. */
  values: Values;
  command: string;
  outputs: Outputs;
}

/** Makes every check that needs no data. */
export async function prepareRun(request: RunRequest, options: RunOptions = {}): Promise<PreparedRun> {
  const tool = options.tool ?? (await toolNamed(request.tool));
  const checked = checkRequest(tool, request);
  const settled = {
    out: outputPrefix(tool, checked),
    seed: (checked.seed as number | undefined) ?? drawSeed(),
    ...settleResources(checked as Partial<Resources>),
  };
  const values = { ...checked, ...settled };
  const out = settled.out === outputPrefix(tool, {}) ? undefined : settled.out;
  const seed = tool.draws?.(values as never) ? settled.seed : undefined;
  // What changes no result must not change a report that quotes the command either.
  const quoted = { ...checked, out, seed, threads: undefined, memory: undefined, force: undefined };
  const outputs =
    options.outputs ??
    new (options.dropOutputs ? DroppedOutputs : Outputs)(settled.out, checked.force === true, checked.gzip === true);
  if (writesFiles(tool, values)) clearAbandonedStaging(outputFolder(settled.out));
  for (const path of [...request.inputs, ...parameterFiles(tool, values)]) if (existsSync(path)) outputs.protect(path);
  outputs.claim(plannedEndings(tool, values));
  return { tool, settled, values, outputs, command: commandLine(tool, { ...request, values: quoted }) };
}

/** Runs a tool from its request to its renamed outputs. If it throws, nothing has been written. */
export async function runTool(request: RunRequest, options: RunOptions = {}): Promise<RunReport> {
  const started = new Date();
  const { tool, settled, values, command, outputs } = await prepareRun(request, options);
  const { seed } = settled;
  const fingerprints = new Map<string, InputFingerprint>();
  const watch = new InputWatch();
  const reads = (path: string): void => {
    outputs.protect(path);
    watch.add(path);
    if (!fingerprints.has(path)) fingerprints.set(path, fingerprintOf(path));
  };

  const work = async (session: Session): Promise<RunReport> => {
    const [labels, { inputs }] = [noLabels(), request];
    const context: ToolContext = { ...session, tool: tool.name, inputs, command, seed, outputs, labels, reads };
    // Opened first, so that a folder that cannot be written to stops the run before its work.
    const log = writesFiles(tool, values) ? outputs.create(runFiles(tool).log) : undefined;
    for (const path of parameterFiles(tool, values)) reads(path);
    const { harms, bySample, question } = tool.analysis ?? {};
    context.ignoresPlaces = question ? !['Quality', 'Geography'].includes(question) : tool.group === 'Prepare data';
    if (harms) context.concerns = options.diagnosed ? beyondDiagnosis(harms) : { harms, bySample };
    const { facts, views, next, methods, headlines } = await tool.run(context, values as never);
    const result = { facts, next, methods, headlines, views: views.map((view) => withPalette(view, labels.palette)) };
    // Said after the work, so that no output quotes it.
    if (Number(request.values.threads) > settled.threads) {
      session.say(
        'Threads',
        `${settled.threads}, as many as fit in the memory budget of ${grouped(settled.memory)} MB`,
      );
    }

    const recordFile = log && outputs.create(runFiles(tool).record);
    // A project removes the old files itself, before the commit.
    const inUse = [...outputs.files.map(({ path }) => path), ...fingerprints.keys()];
    const oldFiles =
      recordFile && !options.beforeCommit && !options.dropOutputs ? oldFilesBeside(recordFile.path, inUse) : [];
    if (oldFiles.length > 0) session.check(oldFilesCheck(oldFiles));
    const { summary, warnings, checks, passes } = session;
    const seconds = (Date.now() - started.getTime()) / 1000;
    const files = [...outputs.files.slice(1), ...outputs.files.slice(0, 1)];
    const report: RunReport = {
      ...result,
      tool: tool.name,
      command,
      seed,
      seconds,
      summary,
      warnings,
      checks,
      passes,
      files,
    };
    const record = runRecord({ ...request, values }, report, labels, started, [...fingerprints.values()]);
    log?.write(runLog(record, report));
    recordFile?.write(recordText(oldFiles.length > 0 ? { ...record, oldFiles } : record));
    // A signal that came during the last piece of work takes two turns of the event loop to arrive.
    await nextTurn();
    await session.progress('Finishing', 1);
    return report;
  };

  try {
    for (const path of request.inputs) watch.add(path);
    const expectsWorkers = request.inputs.some(
      (path) => isLarge(path) && !(request.values.region && indexesOf(path).length > 0),
    );
    const forecast = sizeForecaster(outputs, (message) => options.onWarning?.(message));
    const onProgress = (progress: Progress): void => {
      forecast(progress);
      options.onProgress?.(progress);
    };
    // A changed input also explains, better than the reader can, whatever else went wrong.
    const report = await withSession(settled, { ...options, expectsWorkers, onProgress }, work).finally(
      () => options.signal?.aborted || watch.check(),
    );
    options.beforeCommit?.(report.files.map(({ path }) => path));
    await outputs.commit();
    return report;
  } catch (error) {
    outputs.discard();
    throw error;
  }
}
