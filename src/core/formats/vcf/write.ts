import type { Block } from '../../genotypes/block.ts';
import { countCodes } from '../../genotypes/counts.kernel.ts';
import { ByteWriter } from '../../text/byte-writer.ts';
import { asBuffer } from '../../text/decode.ts';
import { callRow, checkAlleles, isKnown } from '../writing/alleles.ts';
import { CallFormatter, type CallRow, type Cells } from '../writing/call-text.kernel.ts';
import { type Changes, noteChange } from '../writing/changes.ts';
import { sampleNames, snpText, TABS, WHITE_SPACE } from '../writing/names.ts';
import { Spool } from '../writing/spool.ts';
import type { Destination, FormatWriter, Sink, Subject } from '../writing/writer.ts';
import { vcfHeader } from './write-header.ts';
import { recordWriter } from './write-record.ts';

interface Packing {
  /** Returns bytes of its own; `text` is reused. */
  pack(text: Uint8Array): Uint8Array;
  end: Uint8Array;
}

const PLAIN: Packing = { pack: (text) => new Uint8Array(text), end: new Uint8Array(0) };

function gtCells(mark: string): Cells {
  return { a: `\t0${mark}0`, h: '\t0/1', b: `\t1${mark}1`, missing: '\t./.', oneFirst: '\t0|1', twoFirst: '\t1|0' };
}

/** Blocks hold no phase for homozygotes. They are written as phased in a row whose heterozygotes all are. */
function isPhased({ calls, phase }: CallRow): boolean {
  if (!phase) return false;
  const [oneFirst, twoFirst] = countCodes(phase);
  return oneFirst + twoFirst === countCodes(calls)[0];
}

/** The parts are the packed rows and the chromosomes that they name. */
function rowEncoder({ pack }: Packing): (block: Block, changes: Changes) => Uint8Array[] {
  const [unphased, phased] = ['/', '|'].map((mark) => new CallFormatter(() => gtCells(mark)));
  const text = new ByteWriter();
  return (block, changes) => {
    if (block.snps.records?.countEmpty() !== 0) checkAlleles(block, isKnown, 'VCF');
    const writeRecord = recordWriter(block, text, changes);
    const chromosomes = new Set<string>();
    text.length = 0;
    [...block.snps].forEach(({ id, chrom, pos, allele1, allele2, record }, row) => {
      const written = snpText(chrom || '0', WHITE_SPACE, changes);
      chromosomes.add(written);
      text.text(written);
      if (record) writeRecord(row, record);
      else {
        text
          .tab()
          .integer(pos)
          .tab()
          .text(snpText(id || '.', WHITE_SPACE, changes));
        text.text(`\t${allele1 || 'N'}\t${allele2 || '.'}\t.\t.\t.\tGT`);
        if (!/^[ACGTN]*$/.test(allele1 + allele2)) noteChange(changes, 'notBases');
        const calls = callRow(block, row);
        const formatter = isPhased(calls) ? phased : unphased;
        formatter.write(text, calls, block.sampleCount, formatter.styleOf('', ''));
      }
      text.newline();
    });
    return [pack(text.reserve(0).subarray(0, text.length)), Buffer.from([...chromosomes].join('\n'))];
  };
}

function openVcf({ pack, end }: Packing, subject: Subject, destination: Destination): Sink {
  const { samples, origins = [] } = subject;
  const [file] = destination.files;
  const names = sampleNames(
    samples.map(({ name }) => name),
    TABS,
    destination.changes,
  );
  const writeHeader = (chromosomes: Iterable<string>): void =>
    file.write(pack(Buffer.from(vcfHeader(origins, chromosomes, names))));

  const declaresContigs = origins.length === 1 && origins[0].vcfHeader?.some((line) => line.startsWith('##contig='));
  if (subject.chromosomes || declaresContigs) {
    writeHeader(declaresContigs ? [] : (subject.chromosomes ?? []).map((chrom) => chrom.replace(WHITE_SPACE, '_')));
    return { append: ([rows]) => file.write(rows), finish: async () => file.write(end) };
  }

  // bcftools wants every chromosome declared in the header, so the rows wait until all are known.
  const body = new Spool(destination.scratchPath('vcf'));
  const chromosomes = new Set<string>();
  return {
    append([rows, named]) {
      body.append([rows]);
      for (const chrom of asBuffer(named).toString().split('\n')) chromosomes.add(chrom);
    },
    async finish() {
      writeHeader(chromosomes);
      for (const [rows, fraction] of body.read(0)) {
        file.write(rows);
        await destination.progress('Writing the VCF', fraction);
      }
      file.write(end);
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
