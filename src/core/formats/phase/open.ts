/** The output of fastPHASE and PHASE: between two markers, each sample's name and its two haplotypes. */
import { dataError, type FailureDetails } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { MAX_LINE_BYTES } from '../../limits.ts';
import { CellCursor } from '../../text/cells.ts';
import { decodeText } from '../../text/decode.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { type Line, readLineBatches, readLines, type TextFile } from '../../text/text-file.ts';
import { describeUnknownCode, readCalls } from '../calls/call-cells.ts';
import { codingNamed } from '../calls/codings.ts';
import type { LetterRow } from '../calls/letters.kernel.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { ListedSnp, SampleRow } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import {
  checkOwnMap,
  type ExportedLabels,
  labelsBeside,
  mapBeside,
  ONE_MAP_EACH,
  readExportedMap,
} from './exported.ts';
import { type Batches, openPhaseMap } from './map.ts';

const CODING = codingNamed('digits');
const SPACE = 32;

interface MarkedSection {
  file: TextFile;
  format: 'fastphase' | 'phase';
  /** The line of the opening marker. */
  line: number;
}

function startOf({ bytes }: Line): string {
  return bytes.toString('latin1', 0, 40).trim();
}

async function findSection(file: TextFile): Promise<MarkedSection> {
  for await (const lines of readLineBatches(file)) {
    for (const line of lines) {
      const marker = /^BEGIN\s+(GENOTYPES|BESTPAIRS1)\b/i.exec(startOf(line))?.[1].toUpperCase();
      if (marker) return { file, format: marker === 'GENOTYPES' ? 'fastphase' : 'phase', line: line.number };
    }
    // PHASE first lists the distinct haplotypes and the samples, which are at most three lines for each.
    if (lines.some(({ number, end }) => number > 3_001_000 || end > MAX_LINE_BYTES)) break;
  }
  throw dataError('there is no BEGIN GENOTYPES or BEGIN BESTPAIRS1 line. Give the main output of a finished run.', {
    file: file.path,
  });
}

/** One allele a cell. PHASE puts doubtful phase in ( ) and doubtful alleles in [ ]; its best guess is taken. */
function spacedAlleles({ bytes }: Line, format: MarkedSection['format']): Buffer {
  if (format === 'fastphase' && bytes[1] <= SPACE) return bytes;
  const isRun = format === 'fastphase' && !bytes.subarray(0, 64).toString('latin1').trim().includes(' ');
  const spaced = Buffer.allocUnsafe(bytes.length * (isRun ? 2 : 1));
  let length = 0;
  for (const byte of bytes) {
    spaced[length++] = byte === 40 || byte === 41 || byte === 91 || byte === 93 ? SPACE : byte;
    if (isRun) spaced[length++] = SPACE;
  }
  return spaced;
}

/** fastPHASE repeats the name and adds any label after a #. PHASE puts the case-control status first. */
function sampleIn({ bytes }: Line, format: MarkedSection['format']): Sample {
  const text = decodeText(bytes, 0, Math.min(bytes.length, 4096)).trim();
  if (format === 'phase') return { name: text.replace(/^-?\d+\s+/, '') };
  const label = /#\s*subpop\. label:\s*(\S+)/.exec(text);
  const name = text
    .slice(0, label?.index)
    .trim()
    .replace(/^#\s*(ID\s+)?/i, '');
  return label ? { name, population: label[1] } : { name };
}

function readHaplotype(line: Line, row: LetterRow, format: MarkedSection['format'], place: FailureDetails): void {
  const fault = readCalls(new CellCursor(' ').open(spacedAlleles(line, format)), row, CODING, 1);
  if (!fault) return;
  const problem =
    'cells' in fault
      ? `the haplotype has ${counted(fault.cells, 'allele')}, but the first has ${grouped(row.count)}.`
      : `at SNP ${grouped(fault.call + 1)}, ${describeUnknownCode(fault.found, CODING)}`;
  throw dataError(problem, { ...place, line: line.number });
}

async function* sampleLines({ file, line: opening }: MarkedSection): AsyncGenerator<Line[]> {
  let held: Line[] = [];
  let last = opening;
  for await (const line of readLines(file)) {
    if (line.number <= opening) continue;
    last = line.number;
    if (/^END\s+(GENOTYPES|BESTPAIRS1)\b/i.test(startOf(line))) {
      if (held.length === 0) return;
      throw dataError('the last sample lacks its name or one of its two haplotypes.', { file: file.path, line: last });
    }
    if (held.push(line) < 3) continue;
    yield held;
    held = [];
  }
  throw dataError('the haplotypes stop without their END line, so the file was cut off.', {
    file: file.path,
    line: last,
  });
}

async function* sampleRows(section: MarkedSection, labels?: ExportedLabels): AsyncGenerator<SampleRow> {
  for await (const [title, first, second] of sampleLines(section)) {
    const written = sampleIn(title, section.format);
    const sample = labels?.sampleOf(written.name, title.number) ?? written;
    const place = { file: section.file.path, line: title.number };
    const read = (row: LetterRow): void => {
      readHaplotype(first, row, section.format, { ...place, sample: sample.name });
      const firsts = row.letters()[0].slice();
      readHaplotype(second, row, section.format, { ...place, sample: sample.name });
      row.letters()[0].set(firsts);
    };
    yield { sample, place, progress: second.progress, read };
  }
}

async function countSnps(section: MarkedSection): Promise<number> {
  for await (const [, first] of sampleLines(section))
    return new CellCursor(' ').open(spacedAlleles(first, section.format)).countRest();
  throw dataError('the file has no samples.', { file: section.file.path, line: section.line });
}

/** Alleles numbered 0 and 1 become 1 and 2, since 0 means unknown in the other formats. */
function countedFromOne(letters: ReadonlySet<string>): Record<string, string> {
  return letters.has('0') && [...letters].every((letter) => letter === '0' || letter === '1') ? { 0: '1', 1: '2' } : {};
}

async function openExportedMap(map: string, output: string, snpCount: number): Promise<Batches> {
  let mapped = 0;
  for await (const snps of readExportedMap(map)) mapped += snps.length;
  if (mapped === snpCount) return () => readExportedMap(map);
  const problem = `the haplotypes have ${counted(snpCount, 'SNP')}, but ${map} has ${grouped(mapped)}.`;
  throw dataError(`${problem} ${ONE_MAP_EACH}`, { file: output, parameter: 'map' });
}

export async function openText({ file }: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  const section = await findSection(file);
  const map = options.map ?? mapBeside(file.path, section.format);
  if (map === undefined) {
    const program = section.format === 'phase' ? 'PHASE' : 'fastPHASE';
    const advice = 'Give --map with its input file, a .map, a .bim, or rows of ID, chromosome and position.';
    throw dataError(`${program} output does not say where its SNPs lie. ${advice}`, {
      file: file.path,
      parameter: 'map',
    });
  }
  const snpCount = await countSnps(section);
  checkOwnMap(map, file.path, section.format);
  const labels = await labelsBeside(map, file.path);
  if (labels) context.say('Note', 'Names and populations are those that peas export wrote beside the map.');
  const mapped = labels
    ? await openExportedMap(map, file.path, snpCount)
    : await openPhaseMap(map, file.path, snpCount, options, context);
  const namesBases = await usesBases(section);
  async function* snps(): AsyncGenerator<ListedSnp[]> {
    for await (const batch of mapped()) {
      yield batch.map((snp) => {
        const listed = [snp.allele1, snp.allele2];
        // A map's bases say nothing about haplotypes that are written in digits.
        const applies = labels || listed.every((allele) => (namesBases ? /^[ACGT]?$/ : /^$/).test(allele));
        return { snp, listed: applies ? listed : ['', ''] };
      });
    }
  }
  const origin = { ...originOf(file, section.format, map, labels?.file), layout: 'samples' as const };
  const table = {
    origin,
    snpCount,
    coding: CODING,
    phased: true,
    rows: () => sampleRows(section, labels),
    snps,
    respelling: countedFromOne,
  };
  return openSampleTable(table, context);
}

async function usesBases(section: MarkedSection): Promise<boolean> {
  for await (const [, { bytes }] of sampleLines(section)) return /[ACGT]/i.test(bytes.toString('latin1', 0, 4096));
  return false;
}
