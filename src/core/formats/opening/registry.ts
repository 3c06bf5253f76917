/** Apart from the other registry, so that workers, which open nothing, stay small. */
import type { Format, Opener } from '../format.ts';

const openers = import.meta.glob<Opener>('../*/open.ts');

export function openerOf({ name, openedBy = name }: Format): Promise<Opener> {
  return openers[`../${openedBy}/open.ts`]();
}
