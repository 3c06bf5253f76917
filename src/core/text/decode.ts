/** Which encoding bytes are in, and whether they are text at all. */

import { isUtf8 } from 'node:buffer';
import { dataError } from '../errors.ts';

// Windows-1252 differs from Latin-1 only from 0x80 to 0x9f. Some Node versions' TextDecoder overlooks that.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** UTF-8 where the bytes are valid as such, otherwise Windows-1252. */
export function decodeText(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
  return bytes
    .toString('latin1', start, end)
    .replace(/[\x80-\x9f]/g, (high) => WINDOWS_1252[high.charCodeAt(0) - 0x80]);
}

const GARBLED = new RegExp(`[\\xa0-\\xff${WINDOWS_1252}]{4}`);

/** Other code pages come out as runs of accented letters and signs, which no Western name has. */
export function looksGarbled(name: string): boolean {
  return GARBLED.test(name);
}

/** How files that are no text start, in Latin-1, and what to do with them. */
const SIGNATURES: [start: string, advice: string][] = [
  ['BCF\x02', 'this is a BCF file, which is read only as genotypes and only as the format bcf.'],
  ['BCF\x04', 'this is an old BCF file. Turn it into a VCF with the bcftools that wrote it.'],
  ['BAM\x01', 'this is a BAM file of reads. Call genotypes first, and give the VCF.'],
  ['CRAM\x02', 'this is a CRAM file of reads. Call genotypes first, and give the VCF.'],
  ['CRAM\x03', 'this is a CRAM file of reads. Call genotypes first, and give the VCF.'],
  ['TBI\x01', 'this is the index of a VCF. Give the .vcf.gz file itself.'],
  ['CSI\x01', 'this is the index of a VCF or BCF. Give the .vcf.gz file itself.'],
  ['l\x1b\x01', 'this is a PLINK .bed, which is read only as genotypes and only uncompressed.'],
  ['l\x1b', 'this is a PLINK 2 .pgen, which is read only as genotypes and only uncompressed.'],
  ['PK\x03\x04', 'this is an Excel workbook (.xlsx) or a zip archive. Save the sheet as text or CSV, or unzip it.'],
  ['\xd0\xcf\x11\xe0', 'this is an Excel workbook (.xls) or a Word file. Save it as text or CSV.'],
  ['BZh91AY', 'this file is compressed with bzip2, and only gzip is read. Unpack it first: bunzip2 FILE'],
  ['\xfd7zXZ', 'this file is compressed with xz, and only gzip is read. Unpack it first: unxz FILE'],
  ['(\xb5/\xfd', 'this file is compressed with Zstandard, and only gzip is read. Unpack it first: unzstd FILE'],
  ['\x1f\x8b', 'this file was compressed twice. Unpack it once: gunzip FILE'],
  ['%PDF-', 'this is a PDF document, not a data file.'],
  ['\xff\xfe\0\0', 'this text is in UTF-32. Save it as UTF-8.'],
];

/** `start` is the start of the file, unpacked. */
export function refuseBinary(start: Buffer, file: string): void {
  const text = start.toString('latin1', 0, 264);
  const known = SIGNATURES.find(([signature]) => text.startsWith(signature));
  if (known) throw dataError(known[1], { file });
  if (text.startsWith('bgen', 16) && text[3] === '\0') {
    throw dataError('this is a BGEN file. Turn it into a .bed first, with plink2 --bgen and --make-bed.', { file });
  }
  if (text.startsWith('ustar', 257)) throw dataError('this is a tar archive. Unpack it first: tar xf FILE', { file });
}
