import { dataError } from '../errors.ts';
import { cellsOf } from '../text/cells.ts';
import { decodeText } from '../text/decode.ts';
import { counted, grouped } from '../text/phrases.ts';
import { guessSeparator, type Row } from '../text/rows.ts';
import { inspectText, readLines } from '../text/text-file.ts';
import { isBed, openBed } from './bed/open.ts';
import { isFile, mainFile } from './companions.ts';
import type { Head, OpenContext, ReadOptions, Source } from './reader.ts';
import { isVcf, openVcf } from './vcf/open.ts';

export const INPUT_FORMATS = [
  'peas',
  'hapmap',
  'vcf',
  'bed',
  'ped',
  'phased',
  'shapeit',
  'fastphase',
  'phase',
] as const;

/** One of a run's inputs. A population list gives several, each with its population. */
export interface Input {
  source: Source;
  population?: string;
}

const HEAD_LINES = 200;
const HEAD_BYTES = 1 << 20;

/** The first six lines tell every format but for titles and comments, which are short. */
async function readHead(path: string): Promise<Head> {
  const file = await inspectText(path);
  const lines: Head['lines'] = [];
  for await (const line of readLines(file, { mostBytes: 4096 })) {
    const bytes = Buffer.from(line.bytes.subarray(0, 4096));
    lines.push({ bytes, text: decodeText(bytes).trim(), number: line.number });
    const longLines = lines.filter((each) => each.bytes.length === 4096).length;
    if (
      lines.length === HEAD_LINES ||
      (line.end > HEAD_BYTES && longLines >= 5) ||
      isVcf({ file, lines: lines.slice(-1) })
    )
      break;
  }
  return { file, lines };
}

function rowsOf({ lines }: Head): Row[] {
  const separator = guessSeparator(lines.map(({ bytes }) => bytes));
  const content = lines.filter(({ text }) => !text.startsWith('#'));
  return content.map(({ bytes, number }) => ({ cells: cellsOf(bytes, separator, 10), line: number, commented: false }));
}

/** The formats beyond VCF and .bed are loaded only when a file is neither. */
async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source | undefined> {
  const { inFormat } = options;
  const is = (formats: string[], detect: (head: Head) => boolean): boolean =>
    inFormat ? formats.includes(inFormat) : detect(head);
  if (is(['vcf'], isVcf)) return openVcf(head.file, options);

  const { assumeTableHeader, findTableHeader } = await import('./table/header.ts');
  let header = findTableHeader(head);
  if (inFormat && header?.format !== inFormat) {
    header =
      inFormat === 'peas' || inFormat === 'hapmap'
        ? header
          ? undefined
          : assumeTableHeader(head, inFormat)
        : undefined;
  }
  if (header?.layout === 'snps')
    return (await import('./table/open.ts')).openSnpTable(head.file, header, options, context);
  if (header) return (await import('./peas/samples-in-rows.ts')).openTransposed(head.file, header, options, context);

  const { isPhaseOutput, openPhaseOutput } = await import('./phase/open.ts');
  if (is(['fastphase', 'phase'], isPhaseOutput)) return openPhaseOutput(head, options, context);
  const { isShapeit, openShapeit } = await import('./shapeit/open.ts');
  if (is(['shapeit'], isShapeit)) return openShapeit(head);
  if (/\.tped(\.gz)?$/i.test(head.file.path) && !inFormat) {
    throw dataError('a transposed PLINK file is not read. Turn it into a .bed first: plink --tfile PREFIX --make-bed', {
      file: head.file.path,
    });
  }
  const { isPed, openPed } = await import('./ped/open.ts');
  return is(['ped'], isPed) ? openPed(head, options, context) : undefined;
}

async function openListed(list: string, options: ReadOptions, context: OpenContext): Promise<Input[]> {
  const { extraColumnsWarning, readPopulationList } = await import('./populations/list.ts');
  const inputs: Input[] = [];
  for (const { name, files, place, ...declared } of await readPopulationList(list)) {
    for (const file of files) {
      const [{ source }] = await openInput(file, { ...options, declared }, context);
      if (source.samples.length !== declared.samples) {
        const found = grouped(source.samples.length);
        throw dataError(
          `the list declares ${counted(declared.samples, 'sample')} for ${name}, but ${file} has ${found}.`,
          place,
        );
      }
      for (const warning of extraColumnsWarning(list, declared.extraColumns, source.origin)) context.warn(warning);
      source.origin.files.push(list);
      inputs.push({ source, population: name });
    }
  }
  return inputs;
}

/** Tells the format from the content and opens the file. */
export async function openInput(given: string, options: ReadOptions, context: OpenContext): Promise<Input[]> {
  const path = mainFile(given);
  const { inFormat } = options;
  if (isFile(path) && (inFormat ? inFormat === 'bed' : isBed(path))) return [{ source: await openBed(path, context) }];
  const head = await readHead(path);
  const source = await openText(head, options, context);
  if (source) return [{ source }];

  const rows = rowsOf(head);
  if ((await import('./populations/list.ts')).isPopulationList(rows)) {
    if (options.declared) throw dataError('a population list names genotype files, not other lists.', { file: path });
    return openListed(path, options, context);
  }
  if (inFormat)
    throw dataError(`the file has no header of the format ${inFormat}. Leave out --in-format.`, {
      file: path,
      parameter: 'inFormat',
    });
  throw (await import('./refusals.ts')).notGenotypes(head, rows);
}
