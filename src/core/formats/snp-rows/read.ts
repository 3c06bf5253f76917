import { chunkReader, type TextChunk, textChunks } from '../../text/chunks.ts';
import type { ChunkReader } from '../reader.ts';
import { SnpRows, type TableSettings } from './rows.ts';

export default {
  chunks: ({ file, bodyStart }) => textChunks(file, bodyStart),
  async decoder(settings, withDetails, choice) {
    const read = await chunkReader(settings.file);
    const rows = new SnpRows(settings, withDetails, choice);
    return (chunk) => rows.decode(read(chunk));
  },
} satisfies ChunkReader<TableSettings, TextChunk>;
