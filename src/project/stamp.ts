import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { inputParameters } from '../framework/input-parameters.ts';
import { PROJECT_FILE, type Project } from './project.ts';
import { ifPossible } from './steps/contents.ts';
import { runningIn } from './steps/lock.ts';
import { STATE_FOLDER } from './steps/records.ts';
import { filesNamed } from './steps/state.ts';

/** Changes with a project's file, its input and its runs, and is cheap enough to take every second. */
export function stampOf(folder: string, project?: Project): string {
  const read = project ? [...project.inputs, ...filesNamed(inputParameters, project.data).map(([, path]) => path)] : [];
  const stamps = [PROJECT_FILE, STATE_FOLDER, ...read].map((path) => {
    const { ino, size, ctimeMs } = ifPossible(() => statSync(resolve(folder, path))) ?? {};
    return [ino, size, ctimeMs];
  });
  return JSON.stringify([stamps, ifPossible(() => runningIn(folder))]);
}
