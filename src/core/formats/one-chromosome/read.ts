import { dataError } from '../../errors.ts';
import { chromosomeKey } from '../../genome/chromosomes.ts';
import type { Chunk, ChunkReader, Source } from '../reader.ts';
import { chunkReaderNamed } from '../registry.ts';

export interface OneChromosomeSettings extends Pick<Source, 'reader' | 'settings'> {
  file: string;
  chrom: string;
}

/** Reads a source that was taken to hold one chromosome from a look at its ends, and holds it to that. */
export default {
  async *chunks({ reader, settings }) {
    yield* (await chunkReaderNamed(reader)).chunks(settings);
  },
  async decoder({ reader, settings, file, chrom }, withDetails, choice) {
    const decode = await (await chunkReaderNamed(reader)).decoder(settings, withDetails, choice);
    return (chunk) => {
      const decoded = decode(chunk);
      const { chromosomes, positions } = decoded.block.snps;
      const stray = chromosomes.find((run) => chromosomeKey(run.chrom) !== chromosomeKey(chrom));
      if (!stray) return decoded;
      const found = `the file starts and ends on chromosome ${chrom} but has ${stray.chrom}:${positions[stray.first]} in between`;
      throw dataError(`${found}, which another input may have too. Join the files with peas merge first.`, { file });
    };
  },
} satisfies ChunkReader<OneChromosomeSettings, Chunk>;
