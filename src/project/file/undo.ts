/** Edits of peas.yaml that can be taken back, for as long as nobody else has changed the file. */
import { realpathSync } from 'node:fs';
import { onFile, usageError } from '../../core/errors.ts';
import { writeWhole } from '../../jobs/stored.ts';
import { PROJECT_FILE } from '../project.ts';
import { projectFile, readText } from './document.ts';
import { type Edit, editProject } from './edit.ts';

/** As `editProject`. Returns what undoes the edits, unless they changed nothing. */
export async function editWithUndo(place: string, edits: Edit[]): Promise<(() => void) | undefined> {
  const file = projectFile(place);
  let before = '';
  // Among the edits, since they start again when an editor saves meanwhile.
  const remember: Edit = () => {
    before = readText(file);
  };
  await editProject(place, remember, ...edits);
  const after = readText(file);
  if (after === before) return undefined;
  return () => {
    if (readText(file) !== after) throw usageError(`Not undone, since ${PROJECT_FILE} has been changed elsewhere.`);
    writeWhole(
      onFile(file, () => realpathSync(file)),
      before,
      true,
    );
  };
}
