import { packBlock } from '../../core/formats/packed/file.ts';
import type { Chunk, Source } from '../../core/formats/reader.ts';
import { chunkReaderNamed } from '../../core/formats/registry.ts';
import { defineTask } from '../../jobs/task.ts';

export interface PackedChunk {
  packed: Uint8Array;
  /** Nothing was counted, so nothing would differ for a choice of samples or SNPs. */
  isPlain: boolean;
}

/** Packs each chunk as it is, with what reading it counted, so that a run from the copy equals one from the file. */
export default defineTask({
  name: 'pack-source',
  quick: true,
  async prepare({ reader, settings, withDetails }: Pick<Source, 'reader' | 'settings'> & { withDetails: boolean }) {
    const decode = await (await chunkReaderNamed(reader)).decoder(settings, withDetails, {});
    return (chunk: Chunk): PackedChunk => {
      const { block, tally } = decode(chunk);
      return { packed: packBlock(block, tally), isPlain: Object.keys(tally).length === 0 };
    };
  },
});
