/** Genotypes in a workbook. A sheet is saved as text, read as any text is, and packed at once so that errors name the workbook. */

import { dataError, PeasError } from '../errors.ts';
import { appendBytes } from '../files.ts';
import { MEGABYTE } from '../limits.ts';
import { counted, firstFew } from '../text/phrases.ts';
import { openSheets, type StreamedSheet } from '../text/workbook.ts';
import { PackedWriter, packBlock } from './packed/file.ts';
import type { OpenContext, Source } from './reader.ts';
import { chunkReaderNamed } from './registry.ts';
import { isTotalLabel } from './totals.ts';

/** A stray cell far to the right makes every later row as wide. */
const MOST_TEXT_BYTES = 2000 * MEGABYTE;

interface Saved {
  rowCount: number;
  hiddenRows: number;
  /** The first cell outside a row of totals whose formula has no value. */
  formula?: string;
}

/** Every row stays on its line, and is wider than all before it, so that empty cells at its end are kept. */
async function saveAsText(sheet: StreamedSheet, copy: string, file: string, context: OpenContext): Promise<Saved> {
  const saved: Saved = { rowCount: 0, hiddenRows: 0 };
  let [width, lastLine, size] = [0, 0, 0];
  for await (const { rows, progress } of sheet.rows()) {
    let text = '';
    for (const { cells, line, isHidden, formula } of rows) {
      width = Math.max(width, cells.length + 1);
      text += `${'\n'.repeat(line - lastLine - 1)}${cells.join('\t')}${'\t'.repeat(width - cells.length)}\n`;
      lastLine = line;
      saved.rowCount++;
      saved.hiddenRows += Number(isHidden);
      if (!isTotalLabel(cells[0])) saved.formula ??= formula;
    }
    size += text.length;
    if (size > MOST_TEXT_BYTES) throw dataError('the sheet is larger than the limit of 2,000 MB as text.', { file });
    if (text) appendBytes(copy, Buffer.from(text));
    await context.progress('Reading the workbook', progress);
  }
  return saved;
}

async function isFilled(sheet: StreamedSheet): Promise<boolean> {
  for await (const { rows } of sheet.rows()) if (rows.length > 0) return true;
  return false;
}

async function describeSheet(sheet: StreamedSheet, all: StreamedSheet[], { hiddenRows }: Saved): Promise<string> {
  const named = ({ name, isHidden }: StreamedSheet): string => (isHidden ? `${name} (hidden)` : name);
  const others: string[] = [];
  for (const other of all) if (other !== sheet && (await isFilled(other))) others.push(named(other));
  if (others.length === 0 && hiddenRows === 0 && !sheet.isHidden) return '';
  const hidden = hiddenRows > 0 ? `, with its ${counted(hiddenRows, 'hidden row')}` : '';
  return `The genotypes come from the sheet ${named(sheet)}${hidden}.${others.length > 0 ? ` Not read: ${firstFew(others)}.` : ''}`;
}

function formulaError({ name }: StreamedSheet, cell: string, file: string): PeasError {
  const problem = `the cell ${cell} of the sheet ${name} has a formula whose value was never worked out, and would pass for a missing call.`;
  return dataError(`${problem} Open the workbook in a spreadsheet program, let it calculate, and save it.`, { file });
}

async function packed(source: Source, context: OpenContext): Promise<Source> {
  if (source.reader === 'packed') return source;
  const reader = await chunkReaderNamed(source.reader);
  const decode = await reader.decoder(source.settings, true, context.choices?.get(source.origin.path) ?? {});
  const writer = new PackedWriter(context.scratchPath('packed'));
  let dependsOnChoice = false;
  let linesBefore = source.lineBase?.lines ?? 0;
  for await (const chunk of reader.chunks(source.settings)) {
    try {
      const { block, tally, lines } = decode(chunk);
      writer.append(packBlock(block, tally));
      dependsOnChoice ||= Object.keys(tally).length > 0;
      linesBefore += lines;
    } catch (error) {
      if (!(error instanceof PeasError) || error.failure.line === undefined) throw error;
      throw new PeasError({ ...error.failure, line: error.failure.line + linesBefore });
    }
  }
  return { ...writer.finish(source.samples, source.origin), dependsOnChoice };
}

/** Reads the first sheet that `openText` knows; a hidden one only if no other will do. */
export async function openWorkbook(
  path: string,
  openText: (path: string, context: OpenContext) => Promise<Source | undefined>,
  context: OpenContext,
): Promise<Source> {
  const sheets = await openSheets(path, context.memoryBytes);
  const names: string[] = [];
  let unread: PeasError | undefined;
  for (const sheet of sheets) {
    const copy = context.scratchPath('sheet');
    const renamed = (text: string): string => text.replaceAll(copy, path);
    const saved = await saveAsText(sheet, copy, path, context);
    if (saved.rowCount === 0) continue;
    names.push(sheet.name);
    const uncalculated = saved.formula === undefined ? undefined : formulaError(sheet, saved.formula, path);
    unread ??= uncalculated;
    try {
      const choices = new Map([[copy, context.choices?.get(path) ?? {}]]);
      const source = await openText(copy, {
        ...context,
        choices,
        say: (label, text) => context.say(label, renamed(text)),
        check: (check) => context.check({ ...check, seen: renamed(check.seen) }),
      });
      if (!source) continue;
      if (uncalculated) throw uncalculated;
      const note = await describeSheet(sheet, sheets, saved);
      if (note) context.say('Note', note);
      const origin = { ...source.origin, path, files: source.origin.files.map(renamed) };
      return { ...(await packed(source, { ...context, choices })), origin };
    } catch (error) {
      if (!(error instanceof PeasError)) throw error;
      if (uncalculated && error.failure.kind === 'data') throw uncalculated;
      const { file, problem } = error.failure;
      throw new PeasError({ ...error.failure, file: file && renamed(file), problem: renamed(problem) });
    }
  }
  if (names.length === 0) throw dataError('the workbook is empty.', { file: path });
  throw (
    unread ??
    dataError(
      `no table of genotypes was recognised in this workbook (${firstFew(names)}). If it gives populations, put it after --pops.`,
      { file: path },
    )
  );
}
