import type { OutputName } from '../jobs/outputs.ts';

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
export function knownEndings<V>(outputs: readonly Output<V>[], values: V): string[] {
  return outputs.flatMap(({ ending, when, endings }) => {
    if (when === 'data' || when?.(values) === false) return [];
    return endings?.(values) ?? (ending.includes('<') ? [] : [ending]);
  });
}

/** Another tool's outputs, for a tool that runs it as a step and sums them up in one line of its help. */
export function unlisted<V>(outputs: readonly Output<V>[]): Output<V>[] {
  return outputs.map((output) => ({ ...output, help: false }));
}
