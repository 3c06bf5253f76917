import { resolve } from 'node:path';
import { onFile } from '../core/errors.ts';
import { VERSION } from '../core/installation.ts';
import { checkUnchanged } from '../jobs/fingerprint.ts';
import { resolveValues, type Values } from './parameters.ts';
import { readRun, startingFolder } from './recorded-run.ts';
import { runParameters } from './run-parameters.ts';
import type { RunRequest } from './tool.ts';

/**
 * The request that repeats a recorded run. The process moves to the run's folder, so that the outputs spell paths as
 * they did then. `anew` replaces what belonged to that time and machine: --out, --force, --threads and --memory.
 */
export function requestToRepeat(file: string, anew: Values, warn: (message: string) => void): RunRequest {
  const { record, request } = readRun(file);
  const given = resolveValues(runParameters, anew).out as string | undefined;
  const folder = startingFolder(
    file,
    record,
    record.inputs.map(({ path }) => path),
  );
  const out = given === undefined || folder === process.cwd() ? given : resolve(given);
  onFile(folder, () => process.chdir(folder));

  const since = `the recorded run. To run on it as it is now, in ${folder}: ${record.command}`;
  for (const input of record.inputs) checkUnchanged(input, since);
  if (record.peasVersion !== VERSION) {
    warn(`The run was made by PEAS Workbench ${record.peasVersion}, and this is ${VERSION}. Results may differ.`);
  }
  const { values } = request;
  return { ...request, values: { ...values, ...anew, out: out ?? values.out, seed: record.seed } };
}
