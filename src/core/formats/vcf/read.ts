import { chunkReader, type TextChunk, textChunks } from '../../text/chunks.ts';
import { indexedChunks } from '../indexes/chunks.ts';
import type { ChunkReader } from '../reader.ts';
import type { VcfSettings } from './open.ts';
import { VcfRows } from './rows.ts';

export default {
  chunks: ({ file, bodyStart }) => textChunks(file, bodyStart),
  locate: indexedChunks,
  async decoder(settings, withDetails, choice) {
    const read = await chunkReader(settings.file);
    const rows = new VcfRows(settings, withDetails, choice);
    return (chunk) => rows.decode(read(chunk));
  },
} satisfies ChunkReader<VcfSettings, TextChunk>;
