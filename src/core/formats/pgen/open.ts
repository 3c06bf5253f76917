import { dataError } from '../../errors.ts';
import { MAX_LINE_BYTES, MEGABYTE } from '../../limits.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { partOfSet } from '../companions.ts';
import { type Chunk, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { SiteSettings } from '../vcf/sites.ts';
import { BLOCK_VARIANTS, blockStart, damagedPgen, type PgenHeader, readHeader, readRecordList } from './header.ts';
import { readPsam } from './psam.ts';
import { cutRows, openPvar, type Pvar } from './pvar.ts';
import { needsBase } from './record.ts';

export interface PgenChunk extends Chunk {
  /** Its variants, and their bytes in the .pgen and in the .pvar. */
  first: number;
  count: number;
  start: number;
  length: number;
  pvarStart: number;
  pvarEnd: number;
  /** The earlier record from which its first ones may be stored as differences. */
  base?: { start: number; length: number; type: number };
}

export interface PgenSettings extends SiteSettings {
  header: PgenHeader;
  pvar: Pvar;
  chunks: PgenChunk[];
  statesReference: boolean;
}

/** A power of two, so that no chunk crosses a block of the header. */
function variantsPerChunk({ sampleCount, variantCount }: PgenHeader): number {
  return 2 ** Math.floor(Math.log2(Math.min((4 * MEGABYTE) / sampleCount, Math.max(256, variantCount / 32), 4096)));
}

function planChunks(header: PgenHeader, step: number, pvarStarts: readonly number[]): PgenChunk[] {
  const { variantCount } = header;
  const chunks: PgenChunk[] = [];
  for (let blockFirst = 0; blockFirst < variantCount; blockFirst += BLOCK_VARIANTS) {
    const { types, lengths } = readRecordList(header, blockFirst, Math.min(BLOCK_VARIANTS, variantCount - blockFirst));
    let start = blockStart(header, blockFirst / BLOCK_VARIANTS);
    let [baseRecord, baseStart] = [-1, 0];
    for (let within = 0; within < types.length; within += step) {
      const [first, count] = [blockFirst + within, Math.min(step, types.length - within)];
      const base =
        baseRecord < 0 ? undefined : { start: baseStart, length: lengths[baseRecord], type: types[baseRecord] };
      let length = 0;
      for (let record = within; record < within + count; length += lengths[record++]) {
        if (needsBase(types[record])) continue;
        baseRecord = record;
        baseStart = start + length;
      }
      if (length > MAX_LINE_BYTES || start + length > header.size) throw damagedPgen(header.pgen);
      const [pvarStart, pvarEnd] = [pvarStarts[chunks.length], pvarStarts[chunks.length + 1]];
      chunks.push({ first, count, start, length, pvarStart, pvarEnd, base, progress: (first + count) / variantCount });
      start += length;
    }
  }
  return chunks;
}

export async function openBinary(
  pgen: string,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source<PgenSettings>> {
  const header = readHeader(pgen);
  // plink2 --make-bpgen writes a .bim and a .fam in place of the usual two.
  const part = (...endings: string[]): string => partOfSet(pgen, 'a .pgen needs its .pvar and .psam', endings);
  const [pvarPath, psam] = [part('.pvar', '.pvar.zst', '.bim', '.bim.zst'), part('.psam', '.fam')];
  const samples = await readPsam(psam, context);
  if (samples.length !== header.sampleCount) {
    const counts = `the file lists ${counted(samples.length, 'sample')}, but its .pgen has ${grouped(header.sampleCount)}.`;
    throw dataError(`${counts} The files do not belong together.`, { file: psam });
  }
  const { pvar, meta, bodyStart } = await openPvar(pvarPath, header.variantCount, context);
  const step = variantsPerChunk(header);
  const chunks = planChunks(header, step, await cutRows(pvar, bodyStart, step, header.variantCount, context));
  // Data that came from a .bed has its major or any allele as REF, which plink2 marks as provisional.
  const trustsPvar = meta !== undefined && !meta.some((line) => line.startsWith('##INFO=<ID=PR,'));
  const statesReference = header.references === 'unstated' ? trustsPvar : header.references === 'trusted';
  const sampleNames = samples.map(({ name }) => name);
  return {
    reader: 'pgen',
    settings: { header, pvar, chunks, statesReference, sampleNames, passOnly: options.passOnly === true },
    samples,
    origin: {
      ...originOf({ path: pgen }, 'pgen', header.index, pvarPath, psam),
      vcfHeader: pvar.columns.FILTER >= 0 ? meta?.filter((line) => line.startsWith('##FILTER=')) : undefined,
      statesReference,
      unreadFields: pvar.columns.QUAL >= 0 || pvar.columns.INFO >= 0,
    },
    splittable: true,
    lineBase: { file: pvarPath, lines: pvar.headerLines },
  };
}
