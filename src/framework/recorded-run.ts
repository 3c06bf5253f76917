/** A finished run, read back from its record. */
import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, normalize, resolve } from 'node:path';
import { dataError } from '../core/errors.ts';
import type { FileKind } from '../jobs/outputs.ts';
import { readStored } from '../jobs/stored.ts';
import { RUN_RECORD_FORMAT } from './record-format.ts';
import type { RunRecord, RunResults } from './run-record.ts';
import { type Labels, noLabels } from './run-record.ts';
import type { RunReport, RunRequest } from './tool.ts';

export interface RecordedRun {
  record: RunRecord;
  request: RunRequest;
  /** Of a record of version 1, which holds no results, it has only the files. */
  report: RunReport;
  labels: Labels;
  /** Where the report's relative paths start. */
  directory: string;
}

export function isRunRecord(path: string): boolean {
  return path.endsWith('.run.json');
}

/** Where relative paths start: beside the record if its project has been moved or copied. `paths` must be there. */
export function startingFolder(file: string, record: RunRecord, paths: readonly string[]): string {
  const ownName = record.outputs.find((path) => isRunRecord(path) && !isAbsolute(path));
  const ownPath = realpathSync(file);
  const moved = ownName && ownPath.endsWith(`/${normalize(ownName)}`) && ownPath.slice(0, -normalize(ownName).length);
  const candidates = [...(moved ? [resolve(moved)] : []), record.directory, process.cwd()].filter((folder) =>
    existsSync(folder),
  );
  return candidates.find((folder) => paths.every((path) => existsSync(resolve(folder, path)))) ?? candidates[0];
}

function resultsOfVersion1({ outputs, peasVersion }: RunRecord): RunResults {
  const kindOf = (path: string): FileKind =>
    path.endsWith('.tsv') ? 'table' : path.endsWith('.svg') ? 'figure' : 'other';
  const text = `PEAS Workbench ${peasVersion} kept no summary or figures in its record. peas rerun makes them.`;
  const files = outputs.map((path) => ({ path, kind: kindOf(path), about: `written by ${peasVersion}` }));
  return { summary: [{ label: 'Note', text }], warnings: [], facts: {}, views: [], files };
}

/** Results that were copied without the folders above them lie beside their record. */
function besideRecord(file: string, record: RunRecord): (path: string) => string {
  const own = record.outputs.find(isRunRecord) ?? '';
  const folder = own.slice(0, own.lastIndexOf('/') + 1);
  return (path) => resolve(file, '..', path.slice(folder.length));
}

export function readRun(file: string): RecordedRun {
  const record = readStored(file, RUN_RECORD_FORMAT);
  if (!record) throw dataError('no such file.', { file });
  const { tool, command, seed, seconds, parameters } = record;
  const { labels = noLabels(), ...results } = record.results ?? resultsOfVersion1(record);
  const columns = labels.columns.map(({ title, cells }) => ({ title, cells: cells.map((cell) => cell ?? undefined) }));
  const directory = startingFolder(file, record, record.outputs);
  const own = resolve(directory, record.outputs.find(isRunRecord) ?? '');
  const isInPlace = existsSync(own) && realpathSync(own) === realpathSync(file);
  const placed = besideRecord(file, record);
  const files = isInPlace ? results.files : results.files.map((each) => ({ ...each, path: placed(each.path) }));
  const values = Object.fromEntries(Object.entries(parameters).map(([key, value]) => [key, value ?? undefined]));
  return {
    record,
    request: { tool, inputs: record.arguments, values },
    report: { ...results, files, tool, command, seed, seconds },
    labels: { ...labels, columns },
    directory,
  };
}
