/** Each folder here with a format.ts is a format, and each with a read.ts decodes chunks. */
import type { Format, Output } from './format.ts';
import type { ChunkReader } from './reader.ts';

const descriptions = import.meta.glob<{ default: Format }>('./*/format.ts', { eager: true });
const readers = import.meta.glob<{ default: ChunkReader }>('./*/read.ts');

export const FORMATS: readonly Format[] = Object.values(descriptions).map((module) => module.default);
export const OUTPUTS: readonly (Output & { format: Format })[] = FORMATS.flatMap((format) =>
  (format.outputs ?? []).map((output) => ({ ...output, format })),
);

export function formatNamed(name: string): Format {
  return descriptions[`./${name}/format.ts`].default;
}

export function outputNamed(name: string): (typeof OUTPUTS)[number] {
  return OUTPUTS[OUTPUTS.findIndex((output) => output.name === name)];
}

export async function chunkReaderNamed(name: string): Promise<ChunkReader> {
  return (await readers[`./${name}/read.ts`]()).default;
}

/** Whether a source is a packed copy, or as quick to read again. */
export function isPackedReader(name: string): boolean {
  return name === 'packed' || FORMATS.some((format) => format.packed && format.name === name);
}
