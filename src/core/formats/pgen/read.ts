import type { ChunkReader } from '../reader.ts';
import type { PgenChunk, PgenSettings } from './open.ts';
import { PgenSites } from './sites.ts';

export default {
  chunks: ({ chunks }) => chunks,
  async decoder(settings, withDetails, choice) {
    const sites = new PgenSites(settings, withDetails, choice);
    return (chunk) => sites.decode(chunk);
  },
} satisfies ChunkReader<PgenSettings, PgenChunk>;
