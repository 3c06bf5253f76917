import { usageError } from '../../core/errors.ts';
import { counted } from '../../core/text/phrases.ts';
import { filesIn } from '../../framework/parameters.ts';

/** One --map serves all inputs; several go with them in order. */
export function mapsOfInputs(inputs: readonly string[], map: string | undefined): (string | undefined)[] {
  const maps = map === undefined ? [undefined] : filesIn(map);
  if (maps.length === 1) return inputs.map(() => maps[0]);
  if (maps.length === inputs.length) return maps;
  const found = `--map names ${counted(maps.length, 'file')} for ${counted(inputs.length, 'input')}.`;
  throw usageError(`${found} Give one for all, or one for each, in the same order.`, { parameter: 'map' });
}
