/** BCF 2.2, from section 6 of the VCF specification (version 4.3): a VCF header as text, then binary records. */

import { dataError } from '../../errors.ts';
import { checkName, checkSampleCount, MAX_LINE_BYTES, MAX_SAMPLES } from '../../limits.ts';
import { decodeText } from '../../text/decode.ts';
import { readPieces, storedFile, type TextFile, unpackedCopy } from '../../text/text-file.ts';
import { type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { namedSamples } from '../sample-names.ts';
import { declaresPhaseSets, FIXED_COLUMNS } from '../vcf/open.ts';
import type { SiteSettings } from '../vcf/sites.ts';

export interface BcfSettings extends SiteSettings {
  /** The file that was named. */
  path: string;
  /** That file, or an unpacked copy of one that is a single gzip stream. */
  file: TextFile;
  bodyStart: number;
  /** Records name chromosomes, and filters and fields, by their numbers in these. */
  contigs: Map<number, string>;
  keys: Map<number, string>;
}

const MAGIC = 'BCF\x02\x02';
const HEADER_START = MAGIC.length + 4;

async function firstBytes(file: TextFile, length: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let held = 0;
  for await (const { bytes } of readPieces(file, 1 << 16)) {
    pieces.push(bytes);
    held += bytes.length;
    if (held >= length) return Buffer.concat(pieces, length);
  }
  throw dataError('the BCF file ends within its header. Copy or download it again.', { file: file.path });
}

async function readHeader(file: TextFile): Promise<{ lines: string[]; bodyStart: number }> {
  const place = { file: file.path };
  const start = await firstBytes(file, HEADER_START);
  if (start.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw dataError('this is no BCF of version 2.2. Write it as a VCF with the program that made it.', place);
  }
  const bodyStart = HEADER_START + start.readUInt32LE(MAGIC.length);
  if (bodyStart > MAX_LINE_BYTES) throw dataError('the header is longer than the limit of 256 MB.', place);
  const text = (await firstBytes(file, bodyStart)).subarray(HEADER_START);
  const end = text.indexOf(0);
  return {
    lines: decodeText(text, 0, end < 0 ? text.length : end)
      .split(/\r?\n/)
      .filter(Boolean),
    bodyStart,
  };
}

const NUMBERING = /,IDX=(\d{1,9})(?=>$)/;

/** A name gets the number that its line states, or else the next one. */
function dictionary(meta: readonly string[], kinds: RegExp, first: string[], file: string): Map<number, string> {
  const names = new Map(first.entries());
  const known = new Set(first);
  let next = first.length;
  for (const line of meta) {
    const name = kinds.test(line) ? /[<,]ID=([^,>]+)/.exec(line)?.[1] : undefined;
    if (name === undefined || known.has(name)) continue;
    const number = Number(NUMBERING.exec(line)?.[1] ?? next);
    if (names.has(number)) throw dataError('the header of the BCF file gives two names one number.', { file });
    names.set(number, checkName(name, { file }));
    known.add(name);
    next = Math.max(next, number + 1);
  }
  return names;
}

export async function openBinary(
  path: string,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source<BcfSettings>> {
  const stored = storedFile(path);
  const place = { file: path };
  const { lines, bodyStart } = await readHeader(stored);
  const columns = lines.find((line) => line.startsWith('#CHROM\t'));
  if (!columns) throw dataError('the BCF has no line "#CHROM POS ID ..." in its header to name the samples.', place);
  const sampleNames = columns.split('\t', FIXED_COLUMNS + MAX_SAMPLES + 1).slice(FIXED_COLUMNS);
  checkSampleCount(sampleNames.length, place);
  if (sampleNames.length === 0) throw dataError('the BCF lists sites only, and has no samples.', place);
  const samples = namedSamples(sampleNames, place);

  const meta = lines.filter((line) => line.startsWith('##'));
  const phaseSets = declaresPhaseSets(meta);
  const { minDepth, minGq, passOnly = false } = options;
  const settings: BcfSettings = {
    path,
    file: stored.compression === 'gzip' ? await unpackedCopy(stored, context.scratchPath('bcf')) : stored,
    bodyStart,
    contigs: dictionary(meta, /^##contig=</, [], path),
    keys: dictionary(meta, /^##(FILTER|INFO|FORMAT)=</, ['PASS'], path),
    sampleNames,
    minDepth,
    minGq,
    passOnly,
    declaresPhaseSets: phaseSets,
  };
  const vcfHeader = meta.map((line) => line.replace(NUMBERING, ''));
  const origin = { ...originOf(stored, 'bcf'), vcfHeader, statesReference: true, phaseSets, unreadFields: true };
  return { reader: 'bcf', settings, samples, origin, splittable: true };
}
