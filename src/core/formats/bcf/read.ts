import { type RangeChunk, type TextChunk, textChunks } from '../../text/chunks.ts';
import { indexedChunks } from '../indexes/chunks.ts';
import type { ChunkReader } from '../reader.ts';
import { recordReader } from './chunks.ts';
import type { BcfSettings } from './open.ts';
import { BcfSites } from './sites.ts';

export default {
  chunks: ({ file, bodyStart }) => textChunks(file, bodyStart),
  locate: indexedChunks,
  async decoder(settings, withDetails, choice) {
    const sites = new BcfSites(settings, withDetails, choice);
    const read = await recordReader(settings, sites.record);
    return (chunk) => sites.decode(read(chunk as RangeChunk));
  },
} satisfies ChunkReader<BcfSettings, TextChunk>;
