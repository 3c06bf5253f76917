import type { ChunkReader } from './reader.ts';

const readers = import.meta.glob<{ default: ChunkReader }>('./*/read.ts');

/** The reader of a source is the default export of read.ts in the folder of its name. */
export async function chunkReaderNamed(name: string): Promise<ChunkReader> {
  return (await readers[`./${name}/read.ts`]()).default;
}
