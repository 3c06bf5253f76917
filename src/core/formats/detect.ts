import { dataError } from '../errors.ts';
import { readBytes } from '../files.ts';
import { cellsOf } from '../text/cells.ts';
import { decodeText } from '../text/decode.ts';
import { counted, grouped } from '../text/phrases.ts';
import { guessSeparator, type Row } from '../text/rows.ts';
import { inspectText, readLines } from '../text/text-file.ts';
import { isWorkbook } from '../text/workbook.ts';
import { hasEnding, isFile, mainFile } from './companions.ts';
import { EVIDENCE, type Format } from './format.ts';
import { openerOf } from './opening/registry.ts';
import { HEAD_LINE_BYTES, type Head, type OpenContext, type ReadOptions, type Source } from './reader.ts';
import { FORMATS, formatNamed } from './registry.ts';
import { isVcfLine } from './vcf/format.ts';

/** One of a run's inputs. A population list gives several, each with its population. */
export interface Input {
  source: Source;
  population?: string;
}

const SIGNATURE_BYTES = 512;
const HEAD_LINES = 200;
const HEAD_BYTES = 1 << 20;

/** The first six lines tell every format but for titles and comments, which are short. */
async function readHead(path: string): Promise<Head> {
  const file = await inspectText(path);
  const lines: Head['lines'] = [];
  for await (const line of readLines(file, { mostBytes: HEAD_LINE_BYTES })) {
    const bytes = Buffer.from(line.bytes.subarray(0, HEAD_LINE_BYTES));
    lines.push({ bytes, text: decodeText(bytes).trim(), number: line.number });
    const longLines = lines.filter((each) => each.bytes.length === HEAD_LINE_BYTES).length;
    if (
      lines.length === HEAD_LINES ||
      (line.end > HEAD_BYTES && longLines >= 5) ||
      isVcfLine(lines[lines.length - 1].text)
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

async function binaryFormatOf(path: string, start: Buffer, named: Format | undefined): Promise<Format | undefined> {
  if (named && !named.text) return named;
  for (const format of named ? [named] : FORMATS) if (await format.binary?.recognise(start, path)) return format;
  return undefined;
}

async function isList(head: Head): Promise<boolean> {
  return (await import('./populations/list.ts')).isPopulationList(rowsOf(head));
}

/** The surest evidence is tried first. Among equals, a format goes first whose ending the file has. */
async function textFormatOf(head: Head): Promise<Format | undefined> {
  for (const evidence of EVIDENCE) {
    if (evidence === 'columns' && (await isList(head))) return undefined;
    const equals = FORMATS.filter(({ text }) => text?.evidence === evidence);
    const likely = equals.filter(({ endings }) => hasEnding(head.file.path, endings));
    for (const format of new Set([...likely, ...equals])) {
      const recognise = format.text?.recognise ?? (await openerOf(format)).recognise;
      if (await recognise?.(head, format.name)) return format;
    }
  }
  return undefined;
}

async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source | undefined> {
  const format = options.inFormat === undefined ? await textFormatOf(head) : formatNamed(options.inFormat);
  return format && (await openerOf(format)).openText?.(head, options, context, format.name);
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
      for (const warning of extraColumnsWarning(list, declared.extraColumns, source.origin))
        context.check({ code: 'extra-columns', level: 'warning', seen: warning });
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
  const named = inFormat === undefined ? undefined : formatNamed(inFormat);
  const start = isFile(path) ? readBytes(path, 0, SIGNATURE_BYTES) : undefined;
  if (start && isWorkbook(start)) {
    const { openWorkbook } = await import('./workbook.ts');
    const openSheet = async (copy: string, its: OpenContext): Promise<Source | undefined> =>
      openText(await readHead(copy), options, its);
    return [{ source: await openWorkbook(path, openSheet, context) }];
  }
  const binary = start && (await binaryFormatOf(path, start, named));
  const opened = binary && (await (await openerOf(binary)).openBinary?.(path, options, context));
  if (opened) return [{ source: opened }];

  const head = await readHead(path);
  const source = await openText(head, options, context);
  if (source) return [{ source }];

  if (await isList(head)) {
    if (options.declared) throw dataError('a population list names genotype files, not other lists.', { file: path });
    return openListed(path, options, context);
  }
  if (inFormat)
    throw dataError(`the file has no header of the format ${inFormat}. Leave out --in-format.`, {
      file: path,
      parameter: 'inFormat',
    });
  throw (await import('./refusals.ts')).notGenotypes(head, rowsOf(head));
}
