import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, normalize, resolve } from 'node:path';
import { dataError, onFile } from '../core/errors.ts';
import { VERSION } from '../core/installation.ts';
import { checkUnchanged } from '../jobs/fingerprint.ts';
import { readStored } from '../jobs/stored.ts';
import { resolveValues, type Values } from './parameters.ts';
import { RUN_RECORD_FORMAT } from './record-format.ts';
import { runParameters } from './run-parameters.ts';
import type { RunRecord } from './run-record.ts';
import type { RunRequest } from './tool.ts';

/** Where the record's relative paths start: beside the record if its project has been moved or copied. */
function startingFolder(file: string, record: RunRecord): string {
  const ownName = record.outputs.find((path) => path.endsWith('.run.json') && !isAbsolute(path));
  const ownPath = realpathSync(file);
  const moved = ownName && ownPath.endsWith(`/${normalize(ownName)}`) && ownPath.slice(0, -normalize(ownName).length);
  const candidates = [...(moved ? [resolve(moved)] : []), record.directory, process.cwd()].filter((folder) =>
    existsSync(folder),
  );
  const hasInputs = (folder: string): boolean => record.inputs.every(({ path }) => existsSync(resolve(folder, path)));
  return candidates.find(hasInputs) ?? candidates[0];
}

/**
 * The request that repeats a recorded run. The process moves to the run's folder, so that the outputs spell paths as
 * they did then. `anew` replaces what belonged to that time and machine: --out, --force, --threads and --memory.
 */
export function requestToRepeat(file: string, anew: Values, warn: (message: string) => void): RunRequest {
  const record = readStored(file, RUN_RECORD_FORMAT);
  if (!record) throw dataError('no such file.', { file });
  const given = resolveValues(runParameters, anew).out as string | undefined;
  const folder = startingFolder(file, record);
  const out = given === undefined || folder === process.cwd() ? given : resolve(given);
  onFile(folder, () => process.chdir(folder));

  const since = `the recorded run. To run on it as it is now, in ${folder}: ${record.command}`;
  for (const input of record.inputs) checkUnchanged(input, since);
  if (record.peasVersion !== VERSION) {
    warn(`The run was made by PEAS Workbench ${record.peasVersion}, and this is ${VERSION}. Results may differ.`);
  }
  const recorded = Object.fromEntries(
    Object.entries(record.parameters).map(([key, value]) => [key, value ?? undefined]),
  );
  return {
    tool: record.tool,
    inputs: record.arguments,
    values: { ...recorded, ...anew, out: out ?? recorded.out, seed: record.seed },
  };
}
