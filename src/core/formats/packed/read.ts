import type { ChunkReader } from '../reader.ts';
import { type PackedSettings, readPacked } from './file.ts';

export default {
  chunks: ({ chunks }) => chunks,
  decoder:
    async ({ path }, withDetails) =>
    (chunk) =>
      readPacked(path, chunk, withDetails),
} satisfies ChunkReader<PackedSettings, PackedSettings['chunks'][number]>;
