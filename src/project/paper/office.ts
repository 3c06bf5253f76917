/** The workbook and the Word file. The build makes this a bundle of its own, which is loaded only to write them. */
import { max, sum } from 'd3-array';
import * as word from 'docx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import writeWorkbook, { type Cell as SheetCell } from 'write-excel-file/node';
import { forTerminal } from '../../core/text/escape.ts';
import { counted } from '../../core/text/phrases.ts';
import { plainText, runsOf } from '../../figures/styled.ts';
import { labelWidth } from '../../figures/svg/lettering.ts';
import { type PrintedColumn, printedColumns, textColumns } from '../../steps/report/printed-table.ts';
import { matrixBlocks, type PaperTable } from './tables.ts';

/** Both formats are ZIP files, whose libraries stamp them with the time. Without it, a run gives the same bytes again. */
function repacked(zip: Uint8Array, edit: (xml: string, part: string) => string): Uint8Array {
  const files = unzipSync(zip, { filter: ({ name }) => !name.endsWith('/') });
  for (const part in files) if (part.endsWith('.xml')) files[part] = strToU8(edit(strFromU8(files[part]), part));
  const sorted = Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1));
  return zipSync(Object.fromEntries(sorted), { mtime: new Date(2000, 0, 1) });
}

/** XML cannot hold control characters. */
const clean = (text: string): string => forTerminal(text).replace(/[\p{Cs}\ufffe\uffff]/gu, '?');

const SHEET_FONT = { fontFamily: 'Arial', fontSize: 10 };

/** The library writes plain strings only, so italics and subscripts are put into its list of them afterwards. */
function withRichText(xml: string): string {
  return xml.replace(/<si><t[^>]*>([^<]*)<\/t><\/si>/g, (whole, content: string) => {
    if (plainText(content) === content) return whole;
    const runs = runsOf(content).map(({ text, italic, subscript }) => {
      const style = `${italic ? '<i/>' : ''}<sz val="${SHEET_FONT.fontSize}"/>${subscript ? '<vertAlign val="subscript"/>' : ''}`;
      // What is styled was hidden from the library's escaping.
      const safe = italic || subscript ? text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`) : text;
      return `<r><rPr><rFont val="${SHEET_FONT.fontFamily}"/>${style}</rPr><t xml:space="preserve">${safe}</t></r>`;
    });
    return `<si>${runs.join('')}</si>`;
  });
}

/** A sheet that lies sideways is shrunk in print until all its columns fit. */
function onOnePageAcross(xml: string): string {
  if (!xml.includes('<pageSetup ')) return xml;
  return xml
    .replace(/<worksheet[^>]*>/, '$&<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>')
    .replace('<pageSetup ', '$&fitToHeight="0" ');
}

function numberFormat({ decimals = 0, isProbability }: PrintedColumn): string {
  const digits = decimals > 0 ? `#,##0.${'0'.repeat(decimals)}` : '#,##0';
  const least = (10 ** -decimals).toFixed(decimals);
  return isProbability && decimals > 0 ? `[<${least}]"<${least}";${digits}` : digits;
}

/** A sheet for each table. Numbers keep all their digits, and every name is a cell of text, never a formula. */
export async function workbookOf(tables: readonly PaperTable[]): Promise<Uint8Array> {
  const characters = (text: string): number => labelWidth(text, 1) / 0.53;
  const sheets = tables.map(({ label, view }) => {
    const columns = printedColumns(view);
    const widths = columns.map(({ title, cells, decimals }) => {
      const texts = cells.map((cell) => (typeof cell === 'number' ? `${cell.toFixed(decimals)},,` : (cell ?? '')));
      return Math.min(
        70,
        (decimals === undefined ? 4 : 2.5) +
          (max([...texts, ...title.split(' '), title.slice(0, 10)], characters) as number),
      );
    });
    // A narrow table still has room for its title.
    widths[0] += Math.max(0, 45 - sum(widths));
    const indent = (at: number): number | undefined => (at > 0 && columns[at].decimals === undefined ? 1 : undefined);
    const lines = (text: string, room: number): number => Math.ceil((characters(text) * 1.15) / room) || 1;
    const across = (text: string): SheetCell[] => [
      {
        type: String,
        value: clean(text),
        columnSpan: columns.length,
        wrap: true,
        alignVertical: 'top',
        height: 5 + 14 * lines(text, sum(widths)),
      },
    ];
    const align = ({ decimals }: PrintedColumn): 'left' | 'right' => (decimals === undefined ? 'left' : 'right');
    const height = 5 + 14 * (max(columns, ({ title }, at) => lines(title, widths[at] - 1.5)) as number);
    const rules = { topBorderStyle: 'thin', bottomBorderStyle: 'thin' } as const;
    const head = columns.map(
      (column, at): SheetCell => ({
        type: String,
        value: clean(column.title),
        align: align(column),
        indent: indent(at),
        wrap: true,
        height,
        ...rules,
      }),
    );
    const body = view.rows.map((row, index) =>
      row.map((cell, at): SheetCell => {
        const rule = index === view.rows.length - 1 ? ({ bottomBorderStyle: 'thin' } as const) : {};
        if (typeof cell === 'number') return { type: Number, value: cell, format: numberFormat(columns[at]), ...rule };
        const value = clean(cell ?? (columns[at].decimals === undefined ? '' : '–'));
        return {
          type: String,
          value,
          format: '@',
          align: align(columns[at]),
          indent: indent(at),
          wrap: characters(value) > widths[at],
          ...rule,
        };
      }),
    );
    return {
      sheet: label,
      data: [across(`${label}. ${view.title}`), head, ...body, ...(view.caption ? [across(view.caption)] : [])],
      columns: widths.map((width) => ({ width })),
      stickyRowsCount: 2,
      orientation: sum(widths) > 80 ? ('landscape' as const) : undefined,
    };
  });
  return repacked(await writeWorkbook(sheets, SHEET_FONT).toBuffer(), (xml, part) =>
    part === 'xl/sharedStrings.xml' ? withRichText(xml) : onOnePageAcross(xml),
  );
}

export interface Manuscript {
  title: string;
  methods: { heading: string; text: string }[];
  references: string[];
  tables: PaperTable[];
  figures: { label: string; caption: string; png: Uint8Array; widthMm: number; heightMm: number }[];
}

/** Word measures in twentieths of a point. A4, with margins that leave 170 mm. */
const [PAGE_WIDTH, PAGE_HEIGHT, MARGIN, CELL_MARGIN] = [11906, 16838, 1134, 80];
const TABLE_POINTS = 9;
const [MOST_ROWS, MATRIX_COLUMNS] = [60, 15];
/** The pairs of 60 populations, which as a matrix fill eight pages. */
const MOST_PAIRS = 1770;

function runs(text: string, style: word.IRunOptions = {}): word.TextRun[] {
  return runsOf(clean(text)).map(
    ({ text, italic, subscript }) =>
      new word.TextRun({ ...style, text, italics: italic || undefined, subScript: subscript || undefined }),
  );
}

function captioned(label: string, text: string, more: word.IParagraphOptions): word.Paragraph {
  return new word.Paragraph({ ...more, children: [...runs(`${label}. `, { bold: true }), ...runs(text)] });
}

const isSupplement = (label: string): boolean => /^Table S/.test(label);

/** A long list of pairs is printed as a matrix, with its note after the last block. */
function inBlocks(table: PaperTable): PaperTable[] {
  const { label, view } = table;
  const isLong = view.id === 'distances' && view.rows.length > MOST_ROWS && view.rows.length <= MOST_PAIRS;
  const blocks = isLong ? matrixBlocks(view, MATRIX_COLUMNS) : [];
  if (blocks.length === 0) return [table];
  return blocks.map((block, at) => ({
    ...table,
    label: at > 0 ? `${label}, continued` : label,
    view: { ...block, caption: at === blocks.length - 1 ? block.caption : '' },
  }));
}

/** With the three rules of a journal's table. It lies sideways where its numbers need the room. */
function wordTable({ label, view }: PaperTable): { isWide: boolean; parts: word.FileChild[] } {
  const title = captioned(label, `${view.title}.`, { keepNext: true, spacing: { before: 360, after: 100 } });
  const note = (text: string): word.Paragraph =>
    new word.Paragraph({ spacing: { before: 80 }, children: runs(text, { size: 2 * TABLE_POINTS }) });
  if (view.rows.length > (isSupplement(label) ? MOST_ROWS : MOST_PAIRS)) {
    return {
      isWide: false,
      parts: [
        title,
        note(
          `${view.caption ?? ''} The table's ${counted(view.rows.length, 'row')} are in the workbook of tables.`.trim(),
        ),
      ],
    };
  }
  const columns = textColumns(view);
  const widest = (texts: string[]): number =>
    2 * CELL_MARGIN + 30 + (max(texts, (text) => labelWidth(text, 20 * TABLE_POINTS)) as number);
  // Text stands off from the numbers before it, which are set to the right.
  const indentOf = (at: number): number => (columns[at - 1]?.isNumeric && !columns[at].isNumeric ? 140 : 0);
  const wanted = columns.map(({ title, texts }, at) => indentOf(at) + widest([title, ...texts]));
  const least = columns.map(
    ({ title, texts }, at) => indentOf(at) + Math.min(3400, widest([...title.split(' '), ...texts])),
  );
  const isWide = sum(least) > PAGE_WIDTH - 2 * MARGIN;
  const room = (isWide ? PAGE_HEIGHT : PAGE_WIDTH) - 2 * MARGIN;
  const share = Math.max(0, Math.min(1, (room - sum(least)) / (sum(wanted) - sum(least) || 1)));
  const fitted = least.map((width, at) => width + share * (wanted[at] - width));
  const widths = fitted.map((width) => Math.floor(width * Math.min(1.3, room / sum(fitted))));
  const rule = { style: word.BorderStyle.SINGLE, size: 6, color: '000000' };
  const row = (texts: string[], index: number): word.TableRow =>
    new word.TableRow({
      tableHeader: index === 0 || undefined,
      cantSplit: true,
      children: texts.map((text, at) => {
        const alignment = columns[at].isNumeric ? 'right' : 'left';
        const keepNext = view.rows.length <= 35;
        return new word.TableCell({
          width: { size: widths[at], type: 'dxa' },
          verticalAlign: index === 0 ? 'bottom' : 'top',
          borders: index === 0 ? { bottom: rule } : undefined,
          children: [
            new word.Paragraph({
              alignment,
              indent: { left: indentOf(at) },
              keepNext,
              spacing: { after: 0, line: 240 },
              children: runs(text, { size: 2 * TABLE_POINTS }),
            }),
          ],
        });
      }),
    });
  const table = new word.Table({
    layout: 'fixed',
    columnWidths: widths,
    width: { size: sum(widths), type: 'dxa' },
    margins: { left: CELL_MARGIN, right: CELL_MARGIN, top: 20, bottom: 20 },
    borders: { ...word.TableBorders.NONE, top: rule, bottom: rule },
    rows: [columns.map(({ title }) => title), ...view.rows.map((_, at) => columns.map(({ texts }) => texts[at]))].map(
      row,
    ),
  });
  return { isWide, parts: [title, table, note(view.caption ?? '')] };
}

function wordFigure(
  { label, caption, png, widthMm, heightMm }: Manuscript['figures'][number],
  index: number,
): word.Paragraph[] {
  const dotsPerMm = (96 / 25.4) * Math.min(1, 170 / widthMm, 225 / heightMm);
  const image = new word.ImageRun({
    type: 'png',
    data: png,
    transformation: { width: widthMm * dotsPerMm, height: heightMm * dotsPerMm },
    altText: { id: String(index + 1), name: clean(label), title: clean(label), description: clean(plainText(caption)) },
  });
  return [
    new word.Paragraph({ keepNext: true, spacing: { before: 240, line: 240, lineRule: 'auto' }, children: [image] }),
    captioned(label, caption, { keepLines: true }),
  ];
}

export async function manuscriptOf({ title, methods, references, tables, figures }: Manuscript): Promise<Uint8Array> {
  const heading = (text: string, level: 'Title' | 'Heading1' | 'Heading2' = 'Heading1'): word.Paragraph =>
    new word.Paragraph({ heading: level, keepNext: true, children: runs(text) });
  const opening = [
    heading(title, 'Title'),
    heading('Methods'),
    ...methods.flatMap((part) => [
      heading(part.heading, 'Heading2'),
      new word.Paragraph({ children: runs(part.text) }),
    ]),
    heading('References'),
    ...references.map(
      (text) =>
        new word.Paragraph({ indent: { left: 400, hanging: 400 }, spacing: { after: 60 }, children: runs(text) }),
    ),
  ];
  const pages: ReturnType<typeof wordTable>[] = [];
  for (const { isWide, parts } of tables.flatMap(inBlocks).map(wordTable)) {
    const last = pages.at(-1);
    if (last?.isWide === isWide) last.parts.push(...parts);
    else pages.push({ isWide, parts: last ? parts : [heading('Tables'), ...parts] });
  }
  if (figures.length > 0) pages.push({ isWide: false, parts: [heading('Figures'), ...figures.flatMap(wordFigure)] });
  const styleOf = (points: number, before: number): word.IBaseParagraphStyleOptions => ({
    run: { size: 2 * points, bold: true, color: '000000' },
    paragraph: { spacing: { before, after: 100 } },
  });
  const margin = { top: MARGIN, bottom: MARGIN, left: MARGIN, right: MARGIN };
  const document = new word.Document({
    title: clean(plainText(title)),
    creator: 'PEAS Workbench',
    lastModifiedBy: 'PEAS Workbench',
    styles: {
      default: {
        document: {
          run: { font: 'Arial', size: 20 },
          paragraph: { spacing: { after: 120, line: 276, lineRule: 'auto' } },
        },
        title: styleOf(16, 0),
        heading1: styleOf(13, 300),
        heading2: styleOf(10.5, 200),
      },
    },
    sections: [{ isWide: false, parts: opening }, ...pages].map(({ isWide, parts }) => ({
      properties: {
        page: {
          margin,
          size: { width: PAGE_WIDTH, height: PAGE_HEIGHT, orientation: isWide ? 'landscape' : 'portrait' },
        },
      },
      children: parts,
    })),
  });
  return repacked(await word.Packer.toBuffer(document), (xml) =>
    xml.replace(/<dcterms:(created|modified)\b.*?<\/dcterms:\1>/g, ''),
  );
}
