import { dataError, type FailureDetails } from '../../errors.ts';
import { checkSampleCount, MAX_LINE_BYTES, MAX_SAMPLES } from '../../limits.ts';
import { CellCursor, cellsOf, SEPARATORS, type Separator } from '../../text/cells.ts';
import { isSplittable } from '../../text/chunks.ts';
import { decodeText } from '../../text/decode.ts';
import { quoted } from '../../text/phrases.ts';
import { type Line, readLineBatches, type TextFile } from '../../text/text-file.ts';
import { type Head, originOf, type ReadOptions, type Source } from '../reader.ts';
import { namedSamples } from '../sample-names.ts';
import { HEADER_LINE } from './format.ts';
import type { SiteSettings } from './sites.ts';

const COLUMN_NAMES = ['CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT'];
export const FIXED_COLUMNS = COLUMN_NAMES.length;
/** Room for a ##contig line for each scaffold of the most broken assemblies. */
const MOST_HEADER_LINES = 5_000_000;
const MOST_TITLE_LINES = 200;

export interface VcfSettings extends SiteSettings {
  file: TextFile;
  bodyStart: number;
  separator: Separator;
}

export function declaresPhaseSets(meta: readonly string[]): boolean {
  return meta.some((line) => /^##FORMAT=<(.*,)?ID=PS[,>]/i.test(line));
}

/** Without the quotes and the empty cells that a spreadsheet adds. */
function metaLine(text: string): string {
  let end = text.length;
  while (end > 0 && '\t ,;'.includes(text[end - 1])) end--;
  return text.startsWith('"') && text[end - 1] === '"'
    ? text.slice(1, end - 1).replaceAll('""', '"')
    : text.slice(0, end);
}

async function readHeader(file: TextFile): Promise<{ meta: string[]; header: Line }> {
  const meta: string[] = [];
  let titles = 0;
  for await (const lines of readLineBatches(file)) {
    for (const line of lines) {
      const place = { file: file.path, line: line.number };
      const isMeta = line.bytes[1] === 35 && (line.bytes[0] === 35 || line.bytes[2] === 35);
      if (!isMeta && HEADER_LINE.test(line.bytes.toString('latin1', 0, 100))) return { meta, header: line };
      if (line.number > MOST_HEADER_LINES || line.end > MAX_LINE_BYTES) {
        throw dataError('the header is longer than the limit of 5,000,000 lines or 256 MB.', place);
      }
      if (isMeta) meta.push(metaLine(decodeText(line.bytes)));
      else if (line.bytes[0] !== 35 && ++titles > MOST_TITLE_LINES) throw noHeaderError(file);
    }
  }
  throw noHeaderError(file);
}

function noHeaderError({ path }: TextFile): Error {
  return dataError('the VCF has no line "#CHROM POS ID ..." above its rows to name the samples.', { file: path });
}

function sampleNamesIn({ bytes }: Line, separator: Separator, place: FailureDetails): string[] {
  const cursor = new CellCursor(separator).open(bytes);
  const fixed = cursor.take(FIXED_COLUMNS).map((cell) => cell.toUpperCase().replace(/^#/, ''));
  const wrong = fixed.findIndex((name, column) => name !== COLUMN_NAMES[column] && name !== '');
  if (wrong >= 0)
    throw dataError(`column ${wrong + 1} of a VCF is ${COLUMN_NAMES[wrong]}, not ${quoted(fixed[wrong])}.`, place);
  const sampleCount = cursor.countRest(MAX_SAMPLES + 1);
  checkSampleCount(sampleCount, place);
  if (sampleCount === 0) throw dataError('the VCF lists sites only, and has no samples.', place);
  return cellsOf(bytes, separator, FIXED_COLUMNS + sampleCount).slice(FIXED_COLUMNS);
}

export async function openText({ file }: Head, options: ReadOptions): Promise<Source<VcfSettings>> {
  const { meta, header } = await readHeader(file);
  const place = { file: file.path, line: header.number };
  const separator =
    SEPARATORS.find((each) => /^POS$/i.test(cellsOf(header.bytes.subarray(0, 100), each, 2)[1] ?? '')) ?? ' ';
  const sampleNames = sampleNamesIn(header, separator, place);
  const samples = namedSamples(sampleNames, place);
  const { minDepth, minGq, passOnly = false } = options;
  const phaseSets = declaresPhaseSets(meta);
  return {
    reader: 'vcf',
    settings: {
      file,
      bodyStart: header.end,
      separator,
      sampleNames,
      minDepth,
      minGq,
      passOnly,
      declaresPhaseSets: phaseSets,
    },
    samples,
    origin: { ...originOf(file, 'vcf'), vcfHeader: meta, statesReference: true, phaseSets },
    splittable: isSplittable(file),
    lineBase: { file: file.path, lines: header.number },
  };
}
