import type { Block } from '../../genotypes/block.ts';
import { countCodes } from '../../genotypes/counts.kernel.ts';
import { diploidsBySnp } from '../../genotypes/ploidy.kernel.ts';
import { alleleCode, characterOf } from '../../genotypes/snp.ts';
import { ByteWriter } from '../../text/byte-writer.ts';
import { asBuffer } from '../../text/decode.ts';
import { odditiesOf } from '../../text/texts.kernel.ts';
import type { RowPlaces } from '../indexes/places.ts';
import type { IndexBuilder } from '../indexes/write.ts';
import type { Origin } from '../reader.ts';
import { callRow, checkAlleles, isKnown } from '../writing/alleles.ts';
import { CallFormatter, type CallRow, type Cells } from '../writing/call-text.kernel.ts';
import { type Changes, noteChange } from '../writing/changes.ts';
import { sampleNames, snpText, TABS, WHITE_SPACE } from '../writing/names.ts';
import { Spool } from '../writing/spool.ts';
import type { Destination, FormatWriter, Sink, Subject } from '../writing/writer.ts';
import { recordWriter } from './write-record.ts';

const FILE_FORMAT = '##fileformat=VCFv4.2';
const GENOTYPE = '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">';
const COLUMNS = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT'];

/** Lines with the same key define the same thing. */
function keyOf(line: string): string {
  if (/^##fileformat=/i.test(line)) return 'fileformat';
  const definition = /^##(\w+)=<(?:.*?,)??ID=([^,>]*)/.exec(line);
  return definition ? `${definition[1]} ${definition[2]}` : line;
}

/** The first input's ## lines as they are, then what other inputs, GT and the `chromosomes` still need. */
function vcfHeader(origins: readonly Origin[], chromosomes: Iterable<string>, samples: string[]): string {
  const [first = [], ...others] = origins.map(({ vcfHeader: lines }) => lines).filter((lines) => lines !== undefined);
  const version = first.find((line) => keyOf(line) === 'fileformat') ?? FILE_FORMAT;
  const lines = [version, ...first.filter((line) => keyOf(line) !== 'fileformat')];
  const keys = new Set(lines.map(keyOf));
  const contigs = Array.from(chromosomes, (chrom) => `##contig=<ID=${chrom}>`);
  for (const line of [...others.flat(), ...contigs, GENOTYPE]) {
    if (!keys.has(keyOf(line))) lines.push(line);
    keys.add(keyOf(line));
  }
  return `${[...lines, [...COLUMNS, ...samples].join('\t')].join('\n')}\n`;
}

export interface Packing {
  /** Returns bytes of its own; `text` is reused. */
  pack(text: Uint8Array): Uint8Array;
  end: Uint8Array;
  rowPlaces?(): RowPlaces;
  indexBuilder?(): IndexBuilder;
}

const PLAIN: Packing = { pack: (text) => new Uint8Array(text), end: new Uint8Array(0) };

const [N, DOT, COMMA, TAB, ZERO, ONE] = [...'N.,\t01'].map(alleleCode);
/** By code. An unknown allele passes. */
const IS_BASE = Array.from({ length: 128 }, (_, code) => 'ACGTN'.includes(characterOf(code)));

function gtCells(mark: string): Cells {
  const diploid = { a: `\t0${mark}0`, h: '\t0/1', b: `\t1${mark}1`, oneFirst: '\t0|1', twoFirst: '\t1|0' };
  return { ...diploid, haploidA: '\t0', haploidB: '\t1', missing: '\t./.' };
}

/** Blocks hold no phase for homozygotes. They are written as phased in a row whose heterozygotes all are. */
function isPhased({ calls, phase }: CallRow): boolean {
  if (!phase) return false;
  const [oneFirst, twoFirst] = countCodes(phase);
  return oneFirst + twoFirst === countCodes(calls)[0];
}

function raiseDigits(cells: Uint8Array): void {
  for (let at = 0; at < cells.length; at++) if (cells[at] === ZERO || cells[at] === ONE) cells[at]++;
}

/** The parts are the packed rows, the chromosomes that they name and, for an index, their places. */
function rowEncoder({ pack, rowPlaces }: Packing): (block: Block, changes: Changes) => Uint8Array[] {
  const [unphased, phased] = ['/', '|'].map((mark) => new CallFormatter(() => gtCells(mark)));
  const haploid = new CallFormatter(() => ({ ...gtCells('/'), missing: '\t.' }));
  const text = new ByteWriter();
  const places = rowPlaces?.();
  const [unphasedStyle, phasedStyle] = [unphased.styleOf('', ''), phased.styleOf('', '')];
  return (block, changes) => {
    const { ids, positions, alleles1, alleles2, records, references, filters } = block.snps;
    if (records?.countEmpty() !== 0) checkAlleles(block, isKnown, 'VCF');
    const { oddCharacter } = odditiesOf(ids);
    const writeRecord = recordWriter(block, text, changes);
    const diploids = diploidsBySnp(block);
    // Haploid calls alone give a block phase codes.
    const hasPhase = !diploids || countCodes(block.phase as Uint8Array).some((count, code) => code < 2 && count > 0);
    const writeFields = (row: number): void => {
      text.tab().integer(positions[row]).tab();
      if (!oddCharacter && ids.byteLength(row) > 0) ids.writeTo(text, row);
      else text.text(oddCharacter ? snpText(ids.at(row) || '.', WHITE_SPACE, changes) : '.');
      // Where both alleles are ALT, they are numbered 1 and 2.
      const hasOtherReference = references !== undefined && references.byteLength(row) > 0;
      if (hasOtherReference) references.writeTo(text.tab(), row);
      text.tab().byte(alleles1[row] || N);
      text.byte(hasOtherReference ? COMMA : TAB).byte(alleles2[row] || DOT);
      if (filters?.byteLength(row)) text.text(`\t.\t${filters.at(row)}\t.\tGT`);
      else text.text('\t.\t.\t.\tGT');
      const callsStart = text.length;
      if (!IS_BASE[alleles1[row]] || !IS_BASE[alleles2[row]]) noteChange(changes, 'notBases');
      const calls = callRow(block, row);
      if (diploids?.[row] === 0) haploid.write(text, calls, block.sampleCount, haploid.styleOf('', ''));
      else if (hasPhase && isPhased(calls)) phased.write(text, calls, block.sampleCount, phasedStyle);
      else unphased.write(text, calls, block.sampleCount, unphasedStyle);
      if (hasOtherReference) raiseDigits(text.reserve(0).subarray(callsStart, text.length));
    };
    const chromosomes = new Map<string, number>();
    text.length = 0;
    for (const { chrom, first, end } of block.snps.chromosomes) {
      const written = snpText(chrom || '0', WHITE_SPACE, changes, end - first);
      const number = chromosomes.get(written) ?? chromosomes.size;
      chromosomes.set(written, number);
      for (let row = first; row < end; row++) {
        const start = text.length;
        const tab = text.text(written).length;
        if (records?.byteLength(row)) writeRecord(row, records.bytesAt(row));
        else writeFields(row);
        text.newline();
        places?.add(text.reserve(0), number, start, tab, text.length);
      }
    }
    const packed = pack(text.reserve(0).subarray(0, text.length));
    const parts = [packed, Buffer.from([...chromosomes.keys()].join('\n'))];
    return places ? [...parts, places.finish(packed, text.length)] : parts;
  };
}

function openVcf({ pack, end, indexBuilder }: Packing, subject: Subject, destination: Destination): Sink {
  const { samples, origins = [] } = subject;
  const [file] = destination.files;
  const names = sampleNames(
    samples.map(({ name }) => name),
    TABS,
    destination.changes,
  );
  const index = indexBuilder?.();
  let headerBytes = 0;
  const writeHeader = (chromosomes: Iterable<string>): void => {
    const header = pack(Buffer.from(vcfHeader(origins, chromosomes, names)));
    headerBytes = header.length;
    file.write(header);
  };
  const namesIn = (named: Uint8Array): string[] => asBuffer(named).toString().split('\n');
  const indexPiece = ([rows, named, places]: Uint8Array[]): void => index?.add(places, namesIn(named), rows.length);
  const writeEnd = (): void => {
    file.write(end);
    const built = index?.finish(headerBytes);
    if (built) destination.writeIndex(built.ending, built.bytes);
  };

  const declaresContigs = origins.length === 1 && origins[0].vcfHeader?.some((line) => line.startsWith('##contig='));
  if (subject.chromosomes || declaresContigs) {
    writeHeader(declaresContigs ? [] : (subject.chromosomes ?? []).map((chrom) => chrom.replace(WHITE_SPACE, '_')));
    return {
      append(parts) {
        indexPiece(parts);
        file.write(parts[0]);
      },
      finish: async () => writeEnd(),
    };
  }

  // bcftools wants every chromosome declared in the header, so the rows wait until all are known.
  const body = new Spool(destination.scratchPath('vcf'));
  const chromosomes = new Set<string>();
  return {
    append(parts) {
      indexPiece(parts);
      body.append([parts[0]]);
      for (const chrom of namesIn(parts[1])) chromosomes.add(chrom);
    },
    async finish() {
      writeHeader(chromosomes);
      for (const [rows, fraction] of body.read(0)) {
        file.write(rows);
        await destination.progress('Writing the VCF', fraction);
      }
      writeEnd();
      body.remove();
    },
  };
}

export function vcfWriter(packing = PLAIN): FormatWriter {
  return {
    encoder: () => rowEncoder(packing),
    open: (_plan, subject, destination) => openVcf(packing, subject, destination),
  };
}
