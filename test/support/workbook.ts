import { crc32, deflateRawSync } from 'node:zlib';

/** A zip archive of the given texts, built from PKWARE's APPNOTE. */
export function zip(files) {
  const [parts, directory] = [[], []];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(bytes);
    const common = Buffer.alloc(26);
    common.writeUInt16LE(20, 0);
    common.writeUInt16LE(8, 4);
    for (const [index, value] of [crc32(bytes), packed.length, bytes.length].entries())
      common.writeUInt32LE(value, 10 + 4 * index);
    common.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    parts.push(Buffer.from('PK\x03\x04'), common, name, packed);
    directory.push(Buffer.from('PK\x01\x02\x14\0'), common, place, name);
    offset += 30 + name.length + packed.length;
  }
  const end = Buffer.concat([Buffer.from('PK\x05\x06'), Buffer.alloc(18)]);
  for (const field of [8, 10]) end.writeUInt16LE(directory.length / 4, field);
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...parts, ...directory, end]);
}

const columnName = (column) =>
  (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/**
 * An .xlsx of `{ name: rows }`. A cell is a number, a text, an error such as #N/A, a formula without a value such as =B4,
 * or null. A sheet called hidden is hidden. `parts` adds files to the archive, or replaces them.
 */
export function workbook(sheets, parts = {}) {
  const strings = [];
  const cell = (value, place) => {
    if (value === null) return '';
    if (typeof value === 'number') return `<c r="${place}"><v>${value}</v></c>`;
    if (value[0] === '=') return `<c r="${place}"><f>${value.slice(1)}</f><v/></c>`;
    if (/^#[A-Z/]+!?$/.test(value)) return `<c r="${place}" t="e"><v>${value}</v></c>`;
    return `<c r="${place}" t="s"><v>${strings.push(value.replaceAll('&', '&amp;').replaceAll('<', '&lt;')) - 1}</v></c>`;
  };
  const row = (cells, index) =>
    `<row r="${index + 1}">${cells.map((value, column) => cell(value, columnName(column) + (index + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const types = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${types}/${type}" Target="${target}"/>`;
  const pages = names.map((name, at) => [
    `xl/worksheets/sheet${at}.xml`,
    `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
  ]);
  return zip({
    'xl/workbook.xml': `<workbook xmlns:r="${types}"><sheets>${names.map((name, at) => `<sheet name="${name}" state="${name === 'hidden' ? name : 'visible'}" sheetId="${at + 1}" r:id="s${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => link(`s${at}`, 'worksheet', `worksheets/sheet${at}.xml`)).join('')}${link('t', 'sharedStrings', 'sharedStrings.xml')}${link('u', 'styles', 'styles.xml')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    ...Object.fromEntries(pages),
    ...parts,
  });
}
