import { existsSync } from 'node:fs';
import { PeasError } from '../../core/errors.ts';
import type { ToolContext } from '../../framework/tool.ts';

/** Writes the .tbi or .csi of the output at `path`. An index of an earlier file in its way costs only the index. */
export function writeIndexOf(context: ToolContext, path: string, ending: string, bytes: Uint8Array): void {
  const { outputs } = context;
  const name = { ending: path.slice(outputs.prefix.length) + ending, kind: 'other', about: 'their index' } as const;
  const leftOver = (index: string, effect: string): void =>
    context.check({
      code: 'index',
      level: 'note',
      seen: `${index} belongs to an earlier file.`,
      effect,
      advice: 'Delete it.',
    });
  try {
    outputs.claim([name.ending]);
  } catch (error) {
    if (!(error instanceof PeasError)) throw error;
    leftOver(path + ending, 'No new index was written.');
    return;
  }
  outputs.write(name, bytes);
  const other = path + (ending === '.tbi' ? '.csi' : '.tbi');
  if (existsSync(other)) leftOver(other, 'Other programs may take it in place of the new index.');
}
