import { listed } from '../core/text/phrases.ts';
import { endingOf, type OutputName } from '../jobs/outputs.ts';
import type { Parameters } from './parameters.ts';

/**
 * A file that a tool writes, stated once: the tool lists it in `outputs`, and its run hands it to `context.outputs`.
 * The help and the early stop for files in the way follow from it. An ending may have a part such as `<measure>`.
 */
export interface Output<V = unknown> extends OutputName {
  /** For the help, where that says more than `about`. `false` where another line of the help covers the file. */
  help?: string | false;
  /** Without it the file is always written. `data` means that the data decides. */
  when?: 'data' | ((values: V) => boolean);
  /** For an ending with a part in angle brackets: the endings that the values alone decide. */
  endings?(values: V): readonly string[];
}

/** The lines of a tool's help. */
export function describeOutputs(outputs: readonly Output<never>[]): { name: string; about: string }[] {
  return outputs.flatMap(({ ending, about, help = about }) => (help ? [{ name: `PREFIX${ending}`, about: help }] : []));
}

/** The endings that are known before the data is read. */
export function knownEndings<V>(outputs: readonly Output<V>[], values: V, gzip = false): string[] {
  return outputs.flatMap(({ ending, when, endings, large }) => {
    if (when === 'data' || when?.(values) === false) return [];
    return (endings?.(values) ?? (ending.includes('<') ? [] : [ending])).map((each) =>
      endingOf({ ending: each, large }, gzip),
    );
  });
}

/** The flag that a tool gets for having large tables. */
export function gzipParameter(outputs: readonly Output<never>[]): Parameters {
  const endings = outputs.filter(({ large }) => large).map(({ ending }) => ending);
  if (endings.length === 0) return {};
  const help = `Compress the tables that can be large, and add .gz to their names: ${listed(endings)}.`;
  return { gzip: { kind: 'flag', label: 'Compress large tables', help, advanced: true } };
}

/** Another tool's outputs, for a tool that runs it as a step and sums them up in one line of its help. */
export function unlisted<V>(outputs: readonly Output<V>[]): Output<V>[] {
  return outputs.map((output) => ({ ...output, help: false }));
}
