/** A .geno has a row for each SNP, which counts copies of the reference allele: as digits, or at two bits a call. */

import { statSync } from 'node:fs';
import { dataError, onFile } from '../../errors.ts';
import { readBytes } from '../../files.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING } from '../../genotypes/packing.ts';
import type { Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { SnpColumns } from '../../genotypes/snp-columns.ts';
import { type TransposedFile, Transposer } from '../../genotypes/transposer.ts';
import { checkMemory, checkSampleCount } from '../../limits.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import { readLines } from '../../text/text-file.ts';
import { companion, prefixOf } from '../companions.ts';
import { unplacedSnp } from '../named-snps.ts';
import { PackedWriter, packBlock, SnpPacker, snpsPerBlock } from '../packed/file.ts';
import { type Head, type OpenContext, type Origin, originOf, type ReadOptions, type Source } from '../reader.ts';
import { countedSamples } from '../sample-names.ts';
import { readSnpMap } from '../snp-map.ts';
import { readInd, readSnps, withHashOf } from './companions.ts';
import { type GenoChunk, type GenoSettings, recoded } from './read.ts';

/** The header fills one record, and no record is shorter. */
const LEAST_RECORD_BYTES = 48;
const NO_CODE = 255;
const CODES = Uint8Array.from(
  { length: 256 },
  (_, byte) => [CALL_B, CALL_H, CALL_A, CALL_MISSING]['0129'.indexOf(String.fromCharCode(byte))] ?? NO_CODE,
);

interface GenoSet {
  samples: Sample[];
  /** The .snp, or else --map. */
  snpFile?: string;
  isMap: boolean;
  ind?: string;
  origin: Pick<Origin, 'files' | 'hasMadeUpNames'>;
}

async function openSet(
  geno: string,
  sampleCount: number,
  { map }: ReadOptions,
  context: OpenContext,
): Promise<GenoSet> {
  checkSampleCount(sampleCount, { file: geno });
  const [snp, ind] = ['.snp', '.ind'].map((ending) => companion(prefixOf(geno), ending));
  const snpFile = snp ?? map;
  const samples = ind === undefined ? countedSamples(sampleCount) : await readInd(ind, context);
  if (samples.length !== sampleCount) {
    throw dataError(`a row has ${counted(sampleCount, 'call')}, but ${ind} has ${counted(samples.length, 'sample')}.`, {
      file: geno,
    });
  }
  if (ind === undefined)
    context.say('Note', `No .ind lies beside ${geno}, so the samples are called sample1, sample2 and so on.`);
  if (snpFile === undefined) {
    context.say(
      'Note',
      `No .snp lies beside ${geno}, so the SNPs are called snp1, snp2 and so on, and have no positions or alleles.`,
    );
  }
  return {
    samples,
    snpFile,
    isMap: snp === undefined,
    ind,
    origin: { files: [geno, snpFile, ind].filter((path) => path !== undefined), hasMadeUpNames: !snpFile || !ind },
  };
}

/** Those of the .snp or the map, or else numbered ones without end. */
async function* eachSnp(
  { snpFile, isMap }: GenoSet,
  context: OpenContext,
  onHash?: (hash: number) => void,
): AsyncGenerator<Snp, undefined> {
  for (let number = 1; snpFile === undefined; number++) yield unplacedSnp(`snp${number}`);
  for await (const batch of isMap ? readSnpMap(snpFile, '0') : readSnps(snpFile, context, onHash)) {
    // A map does not say which allele is counted.
    yield* isMap ? batch.map((snp) => ({ ...snp, allele1: '', allele2: '' })) : batch;
  }
}

function mismatch(geno: string, rows: number, { snpFile }: GenoSet, others: 'more' | 'fewer'): Error {
  const advice = 'One is cut off, or they do not belong together.';
  return dataError(
    `${snpFile} has ${others} SNPs than this file${others === 'more' ? `'s ${grouped(rows)}` : ''}. ${advice}`,
    { file: geno },
  );
}

export async function openText({ file }: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  let reading: { set: GenoSet; snps: AsyncGenerator<Snp, undefined>; packer: SnpPacker } | undefined;
  let rows = 0;
  for await (const { bytes, number, progress } of readLines(file, { dropsComments: true })) {
    let [start, end] = [0, bytes.length];
    while (bytes[start] <= 32) start++;
    while (bytes[end - 1] <= 32) end--;
    if (!reading) {
      const set = await openSet(file.path, end - start, options, context);
      reading = { set, snps: eachSnp(set, context), packer: new SnpPacker(set.samples, context) };
    }
    const { set, snps, packer } = reading;
    const place = { file: file.path, line: number };
    if (end - start !== set.samples.length) {
      throw dataError(
        `the row has ${counted(end - start, 'call')}, but the first has ${grouped(set.samples.length)}.`,
        place,
      );
    }
    for (let at = start; at < end; at++) packer.codes[at - start] = CODES[bytes[at]];
    const wrong = packer.codes.indexOf(NO_CODE);
    if (wrong >= 0) {
      const found = quoted(bytes.toString('latin1', start + wrong, start + wrong + 1));
      throw dataError(`${found} is an unknown code. Expected 0, 1, 2, or 9 for missing.`, {
        ...place,
        sample: set.samples[wrong].name,
      });
    }
    const { value: snp } = await snps.next();
    if (!snp) throw mismatch(file.path, rows, set, 'fewer');
    rows++;
    await packer.add(snp, progress);
  }
  if (!reading) throw dataError('the file has no SNPs.', { file: file.path });
  if (reading.set.snpFile !== undefined && !(await reading.snps.next()).done)
    throw mismatch(file.path, rows, reading.set, 'more');
  return reading.packer.finish({ ...originOf(file, 'eigenstrat'), ...reading.set.origin });
}

/** Other programs write 0 for the hashes. A changed .ind gives every sample the calls of another, if it was sorted. */
function checkSampleHash(geno: string, stated: number, { ind, samples }: GenoSet, { renamed }: ReadOptions): void {
  if (!ind || !stated || renamed || samples.reduce((hash, { name }) => withHashOf(hash, name), 0) === stated) return;
  const problem = `the samples in ${ind} are not those, or not in the order, that the hash in this file's header was made from.`;
  const advice =
    'Use the .ind that was written with it. If samples were only renamed, each in its own row, give --renamed.';
  throw dataError(`${problem} ${advice}`, { file: geno, parameter: 'renamed' });
}

function warnOfSnpHash(geno: string, { snpFile }: GenoSet, context: OpenContext): void {
  context.check({
    code: 'header-counts',
    level: 'warning',
    seen: `The SNPs in ${snpFile} are not those, or not in the order, that the hash in ${geno} was made from.`,
    effect: 'If they were sorted, every SNP has the name, place and alleles of another.',
    advice: 'If they were only renamed, give --renamed.',
  });
}

/** A TGENO has a row for each sample, after a header of the least size. It is turned into a temporary file. */
async function turned(
  geno: string,
  sampleCount: number,
  snpCount: number,
  context: OpenContext,
): Promise<TransposedFile> {
  checkMemory(
    snpCount * 64,
    context.memoryBytes,
    `Reading ${counted(snpCount, 'SNP')} with samples in rows`,
    'split the file',
  );
  const transposer = new Transposer(
    snpCount,
    context.scratchPath('calls'),
    Math.min(context.memoryBytes, snpCount * 32_768),
  );
  const recordBytes = Math.ceil(snpCount / 4);
  for (let sample = 0; sample < sampleCount; sample++) {
    transposer.add(
      recoded(readBytes(geno, LEAST_RECORD_BYTES + sample * recordBytes, recordBytes), recordBytes, snpCount),
    );
    if (sample % 64 === 63) await context.progress('Reading samples', sample / sampleCount);
  }
  return transposer.finish();
}

/** The calls of a GENO stay where they are. The SNPs are parsed once, into blocks without samples. */
export async function openBinary(
  geno: string,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source<GenoSettings>> {
  const [kind, ...numbers] = readBytes(geno, 0, LEAST_RECORD_BYTES).toString('latin1').split(/ +/);
  const [sampleCount, snpCount, sampleHash, snpHash] = numbers.map((text, at) =>
    Number.parseInt(text, at < 2 ? 10 : 16),
  );
  const recordBytes = Math.max(LEAST_RECORD_BYTES, Math.ceil(sampleCount / 4));
  const { size } = onFile(geno, () => statSync(geno));
  const expected =
    kind === 'TGENO' ? LEAST_RECORD_BYTES + sampleCount * Math.ceil(snpCount / 4) : recordBytes * (snpCount + 1);
  if (size !== expected || sampleCount === 0 || snpCount === 0) {
    const contents = `${counted(sampleCount, 'sample')} and ${counted(snpCount, 'SNP')}`;
    throw dataError(
      `the file has ${grouped(size)} bytes, which do not fit the ${contents} of its header. It is cut off or damaged.`,
      { file: geno },
    );
  }
  const set = await openSet(geno, sampleCount, options, context);
  checkSampleHash(geno, sampleHash, set, options);
  const snps = eachSnp(set, context, (hash) => {
    if (snpHash && hash !== snpHash && !options.renamed) warnOfSnpHash(geno, set, context);
  });
  const writer = new PackedWriter(context.scratchPath('snps'));
  const chunks: GenoChunk[] = [];
  for (let firstSnp = 0, step = snpsPerBlock(sampleCount); firstSnp < snpCount; firstSnp += step) {
    const batch: Snp[] = [];
    while (batch.length < Math.min(step, snpCount - firstSnp)) {
      const { value: snp } = await snps.next();
      if (!snp) throw mismatch(geno, snpCount, set, 'fewer');
      batch.push(snp);
    }
    const extent = writer.append(
      packBlock({ sampleCount: 0, rowBytes: 0, snps: SnpColumns.of(batch), calls: new Uint8Array(0) }),
    );
    const progress = (firstSnp + batch.length) / snpCount;
    chunks.push({ ...extent, firstSnp, progress });
    if (snpCount > 100_000) await context.progress('Reading the .snp', progress);
  }
  if (set.snpFile !== undefined && !(await snps.next()).done) throw mismatch(geno, snpCount, set, 'more');
  const origin = { ...originOf({ path: geno }, 'eigenstrat'), ...set.origin };
  const bands = kind === 'TGENO' ? await turned(geno, sampleCount, snpCount, context) : undefined;
  const settings = { geno, snps: writer.path, sampleCount, recordBytes, chunks, bands };
  return { reader: 'eigenstrat', settings, samples: set.samples, origin, splittable: true };
}
