/**
 * Changes a step's files so that a kill at any moment loses nothing. The record first owns the new files and vouches for
 * none; then the files take their places; and only then does the record say what they rest on.
 */
import { lstatSync, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { onFile, runError } from '../../core/errors.ts';
import { clearAbandonedStaging } from '../../jobs/staging.ts';
import { RESULTS, stepFolder } from '../project.ts';
import { ifPossible } from './contents.ts';
import { type Basis, type Outcome, recordFile, type StepRecord, writeRecord } from './records.ts';
import type { ProjectState } from './state.ts';

/** A log and a run's record are written anew by every run, also one of the plain commands. Nobody edits them. */
const RUN_FILES = /\.(log|run\.json)$/;

export class StepStore {
  private readonly state: ProjectState;
  private readonly drafts: string;
  private readonly warn: (message: string) => void;

  constructor(state: ProjectState, drafts: string, warn: (message: string) => void) {
    [this.state, this.drafts, this.warn] = [state, drafts, warn];
  }

  /** Takes away what killed runs left half done, and the steps that have left the project. */
  tidy(): void {
    const { steps, records } = this.state;
    for (const step of new Set([...steps, ...records.keys()])) {
      clearAbandonedStaging(this.placed(stepFolder(step)));
      if (!steps.includes(step)) this.remove(step);
    }
  }

  /** So that a later run knows where to tidy, even if the step leaves the project first. */
  begin(step: string): void {
    if (!this.state.records.has(step)) this.save(step, { files: {} });
  }

  /** Clears the way for these files. Stops for one that is not the step's own. */
  claim(step: string, paths: readonly string[]): void {
    const record = this.recordOf(step);
    const foreign = paths.find((path) => !Object.hasOwn(record.files, path) && this.exists(path));
    if (foreign)
      throw runError('this file is in the way, and no run of the project wrote it. Move it.', { file: foreign });
    for (const path of paths) this.keepIfEdited(record, path);
    this.save(step, {
      ...record,
      files: { ...record.files, ...Object.fromEntries(paths.map((path) => [path, null])) },
    });
  }

  /** For files that no tool's run commits. */
  write(step: string, files: ReadonlyMap<string, string | Uint8Array>): void {
    const draftOf = (index: number): string => join(this.drafts, String(index));
    for (const [index, [path, content]] of [...files].entries())
      onFile(path, () => writeFileSync(draftOf(index), content));
    this.claim(step, [...files.keys()]);
    for (const [index, path] of [...files.keys()].entries()) {
      onFile(path, () => mkdirSync(dirname(this.placed(path)), { recursive: true }));
      onFile(path, () => renameSync(draftOf(index), this.placed(path)));
    }
  }

  /** These are now all the step's files. */
  finish(step: string, paths: readonly string[], outcome: Outcome): void {
    this.removeBut(step, paths);
    const files = Object.fromEntries(paths.map((path) => [path, this.state.contents.of(path) ?? null]));
    this.state.contents.save();
    this.save(step, { files, outcome });
  }

  /** Its earlier results stay, and hold again if the change is undone. */
  fail(step: string, basis: Basis, reason: string): void {
    const record = { ...this.recordOf(step), failed: { basis, reason } };
    this.state.records.set(step, record);
    ifPossible(() => this.save(step, record));
  }

  private remove(step: string): void {
    this.removeBut(step, []);
    const file = recordFile(this.state.project.folder, step);
    onFile(file, () => rmSync(file, { force: true }));
    this.state.records.delete(step);
  }

  private removeBut(step: string, staying: readonly string[]): void {
    const record = this.recordOf(step);
    const going = Object.keys(record.files).filter((path) => !staying.includes(path));
    for (const path of going) {
      this.keepIfEdited(record, path);
      onFile(path, () => rmSync(this.placed(path), { force: true }));
    }
    // A folder that holds anything else stays.
    for (const folder of new Set([...going.map(dirname), stepFolder(step)]))
      if (folder !== RESULTS) ifPossible(() => rmdirSync(this.placed(folder)));
  }

  /** A result that somebody has changed is theirs. */
  private keepIfEdited({ files }: StepRecord, path: string): void {
    if (!files[path] || RUN_FILES.test(path) || !this.exists(path) || this.state.contents.of(path) === files[path])
      return;
    const copy = (number: number): string =>
      join(dirname(path), `edited${number > 1 ? `-${number}` : ''}-${basename(path)}`);
    let number = 1;
    while (this.exists(copy(number))) number++;
    onFile(path, () => renameSync(this.placed(path), this.placed(copy(number))));
    this.warn(`${path} was changed after it was written. It is kept as ${copy(number)}.`);
  }

  private recordOf(step: string): StepRecord {
    return this.state.records.get(step) ?? { files: {} };
  }

  private save(step: string, record: StepRecord): void {
    writeRecord(this.state.project.folder, step, record);
    this.state.records.set(step, record);
  }

  private placed(path: string): string {
    return join(this.state.project.folder, path);
  }

  private exists(path: string): boolean {
    return onFile(path, () => lstatSync(this.placed(path), { throwIfNoEntry: false })) !== undefined;
  }
}
