import { dataError, PeasError } from '../../errors.ts';
import { decodeText } from '../../text/decode.ts';
import { quoted } from '../../text/phrases.ts';
import { inspectText, type TextFile } from '../../text/text-file.ts';
import type { Allocate, ReadMatrix } from './builder.ts';
import { Lines } from './lines.ts';
import { isMegaStart, readMega } from './mega.ts';
import { NAME_STYLES, type NameStyle, phylipCount, readPhylip } from './phylip.ts';
import { isRowOfNumbers, readTable, tableHeader } from './table.ts';

/** Titles and comments may stand above the matrix. */
const MOST_LINES_ABOVE = 100;

interface Attempt {
  nameStyle: NameStyle;
  isPhylip?: boolean;
}

async function* readAs(file: TextFile, attempt: Attempt, allocate: Allocate): AsyncGenerator<ReadMatrix> {
  const lines = new Lines(file);
  try {
    const first = (await lines.peek()) ?? Buffer.alloc(0);
    for (let line = await lines.take(); line && lines.number <= MOST_LINES_ABOVE; line = await lines.take()) {
      if (isMegaStart(line)) return yield await readMega(lines, allocate);
      const count = phylipCount(line);
      attempt.isPhylip = count !== undefined;
      if (count !== undefined) return yield* readPhylip(lines, count, attempt.nameStyle, allocate);
      if (isRowOfNumbers(line)) {
        throw dataError('the matrix has no names. Put them in a first row and a first column.', lines.place);
      }
      const below = await lines.peek();
      const header = below && tableHeader(line, below);
      if (header) return yield await readTable(lines, header, allocate);
    }
    throw dataError(
      `this is not a distance matrix; it starts with ${quoted(decodeText(first.subarray(0, 200)).replaceAll('\t', ' '))}. ` +
        'Give a PHYLIP or MEGA matrix, or a table with the same names in its first row and first column. ' +
        'For genotypes, peas pop-dist and peas ind-dist make the matrix and its tree.',
      { file: file.path },
    );
  } finally {
    await lines.close();
  }
}

/**
 * The matrices of a file in any format. Where a PHYLIP name ends cannot be told from one row, so each style is tried
 * on the whole first matrix; if all fail, the fault reported is that of the style that read furthest.
 */
export async function* readMatrices(path: string, allocate: Allocate): AsyncGenerator<ReadMatrix> {
  const file = await inspectText(path);
  let furthest: PeasError | undefined;
  for (const nameStyle of NAME_STYLES) {
    const attempt: Attempt = { nameStyle };
    let started = false;
    try {
      for await (const matrix of readAs(file, attempt, allocate)) {
        started = true;
        yield matrix;
      }
      return;
    } catch (error) {
      if (started || !attempt.isPhylip || !(error instanceof PeasError) || !error.failure.line) throw error;
      if (error.failure.line > (furthest?.failure.line ?? 0)) furthest = error;
    }
  }
  throw furthest;
}
