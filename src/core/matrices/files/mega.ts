/** MEGA distance files: statements, a #name line for each taxon, then one triangle without the diagonal. */
import { dataError } from '../../errors.ts';
import { checkSampleCount } from '../../limits.ts';
import { CellCursor } from '../../text/cells.ts';
import { decodeText } from '../../text/decode.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import { pairCount } from '../triangle.ts';
import { type Allocate, MatrixBuilder, type ReadMatrix } from './builder.ts';
import type { Lines } from './lines.ts';

const [OPENING, CLOSING, SPACE] = [91, 93, 32];
const LONGEST_STATEMENT = 1 << 20;

export function isMegaStart(line: Buffer): boolean {
  return /^\s*#mega(\s|$)/i.test(line.toString('latin1', 0, 100));
}

/** Returns a function that blanks out comments in square brackets, which may nest and span lines. */
function commentRemover(): (line: Buffer) => Buffer {
  let depth = 0;
  return (line) => {
    if (depth === 0 && !line.includes(OPENING)) return line;
    const bare = Buffer.from(line);
    for (let at = 0; at < line.length; at++) {
      if (line[at] === OPENING) depth++;
      if (depth > 0) bare[at] = SPACE;
      if (line[at] === CLOSING && depth > 0) depth--;
    }
    return bare;
  };
}

interface Heading {
  /** The text of the !Format statement. */
  format: string;
  taxa: { name: string; group: string | null }[];
  /** The first line of distances. */
  data?: Buffer;
}

function taxonOf(text: string): Heading['taxa'][number] {
  const brace = text.endsWith('}') ? text.lastIndexOf('{') : -1;
  if (brace < 0) return { name: text, group: null };
  return { name: text.slice(0, brace).replace(/[_ ]$/, ''), group: text.slice(brace + 1, -1) || null };
}

async function readHeading(lines: Lines, withoutComments: (line: Buffer) => Buffer): Promise<Heading> {
  const heading: Heading = { format: '', taxa: [] };
  let statement = '';
  for (let line = await lines.take(); line; line = await lines.take()) {
    const bare = withoutComments(line);
    const text = decodeText(bare).trim();
    if (statement || text.startsWith('!')) {
      const parts = `${statement} ${text}`.split(';');
      statement = (parts.pop() as string).trim();
      heading.format = parts.find((part) => /^\s*!format/i.test(part)) ?? heading.format;
      if (statement.length > LONGEST_STATEMENT) break;
    } else if (text.startsWith('#')) {
      checkSampleCount(heading.taxa.push(taxonOf(text.slice(1).trim())), lines.place);
    } else if (text !== '' && heading.taxa.length > 0) {
      return { ...heading, data: bare };
    }
  }
  if (statement) throw dataError(`the statement ${quoted(statement)} is not closed by a semicolon.`, lines.place);
  return heading;
}

/** Whether the triangle is the upper one. */
function checkFormat({ format, taxa }: Heading, file: string): boolean {
  const setting = (key: string): string | undefined => new RegExp(`\\b${key}\\s*=\\s*(\\S+)`, 'i').exec(format)?.[1];
  const [type = 'distance', layout = 'lower', count = taxa.length] = ['DataType', 'DataFormat', 'NTaxa'].map(setting);
  if (!/^distance/i.test(type)) throw dataError(`this MEGA file holds ${quoted(type)} data, not distances.`, { file });
  if (!/^(lower|upper)/i.test(layout)) {
    throw dataError(`DataFormat is ${quoted(layout)}, and must be LowerLeft or UpperRight.`, { file });
  }
  if (Number(count) !== taxa.length) {
    throw dataError(`NTaxa is ${quoted(String(count))}, but the file has ${counted(taxa.length, 'name')}.`, { file });
  }
  return /^upper/i.test(layout);
}

/** Reads from the line after #mega. */
export async function readMega(lines: Lines, allocate: Allocate): Promise<ReadMatrix> {
  const start = lines.number;
  const withoutComments = commentRemover();
  const heading = await readHeading(lines, withoutComments);
  const isUpper = checkFormat(heading, lines.path);
  const size = heading.taxa.length;
  const builder = new MatrixBuilder(lines, size, allocate);
  for (const { name } of heading.taxa) builder.addName(name);

  const expected = `the ${counted(pairCount(size), 'distance')} that ${counted(size, 'name')} have`;
  const cursor = new CellCursor(' ');
  let [row, column, found] = isUpper ? [0, 1, 0] : [1, 0, 0];
  const placeCells = (): void => {
    for (; cursor.next(); found++) {
      if (found === builder.distances.length) throw builder.fault(`there are more than ${expected}.`);
      builder.set(row, column++, cursor);
      if (column < (isUpper ? size : row)) continue;
      row++;
      column = isUpper ? row + 1 : 0;
    }
  };
  for (let line = heading.data; line; line = await lines.take().then((next) => next && withoutComments(next))) {
    cursor.open(line);
    placeCells();
  }
  if (found < builder.distances.length) throw builder.fault(`the file ends after ${grouped(found)} of ${expected}.`);
  const groups = heading.taxa.some(({ group }) => group) ? heading.taxa.map(({ group }) => group) : undefined;
  return { format: 'MEGA', line: start, names: builder.names, distances: builder.distances, groups };
}
