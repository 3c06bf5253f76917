/** Genotypes in a workbook. A sheet is saved as text, read as any text is, and packed at once so that errors name the workbook. */
import { max } from 'd3-array';
import { dataError, PeasError } from '../errors.ts';
import { appendBytes } from '../files.ts';
import { firstFew } from '../text/phrases.ts';
import { readWorkbook, type Sheet } from '../text/workbook.ts';
import { PackedWriter, packBlock } from './packed/file.ts';
import type { OpenContext, Source } from './reader.ts';
import { chunkReaderNamed } from './registry.ts';

/** Every row is as wide as the widest, and stays on its line. */
function saveAsText({ rows }: Sheet, path: string): void {
  const width = max(rows, ({ cells }) => cells.length) ?? 0;
  let [text, lastLine] = ['', 0];
  for (const { cells, line } of rows) {
    text += `${'\n'.repeat(line - lastLine - 1)}${cells.join('\t')}${'\t'.repeat(width - cells.length)}\n`;
    lastLine = line;
    if (text.length < 1 << 20 && line !== rows[rows.length - 1].line) continue;
    appendBytes(path, Buffer.from(text));
    text = '';
  }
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

/** Reads the first sheet that `openText` knows. */
export async function openWorkbook(
  path: string,
  openText: (path: string, context: OpenContext) => Promise<Source | undefined>,
  context: OpenContext,
): Promise<Source> {
  const sheets = await readWorkbook(path);
  for (const sheet of sheets) {
    const copy = context.scratchPath('sheet');
    const renamed = (text: string): string => text.replaceAll(copy, path);
    saveAsText(sheet, copy);
    try {
      const choices = new Map([[copy, context.choices?.get(path) ?? {}]]);
      const source = await openText(copy, {
        ...context,
        choices,
        say: (label, text) => context.say(label, renamed(text)),
        check: (check) => context.check({ ...check, seen: renamed(check.seen) }),
      });
      if (!source) continue;
      const others = sheets.filter((each) => each !== sheet).map(({ name }) => name);
      if (others.length > 0)
        context.say('Note', `The genotypes come from the sheet ${sheet.name}. Not read: ${firstFew(others)}.`);
      const origin = { ...source.origin, path, files: source.origin.files.map(renamed) };
      return { ...(await packed(source, { ...context, choices })), origin };
    } catch (error) {
      if (!(error instanceof PeasError)) throw error;
      const { file, problem } = error.failure;
      throw new PeasError({ ...error.failure, file: file && renamed(file), problem: renamed(problem) });
    }
  }
  const names = firstFew(sheets.map(({ name }) => name));
  throw dataError(
    `no table of genotypes was recognised in this workbook (${names}). If it gives populations, put it after --pops.`,
    { file: path },
  );
}
