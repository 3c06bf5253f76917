/** Seeded damage to a file: the slips of people, programs and disks. */

const TOKENS = [
  ...[
    '\t',
    ' ',
    ',',
    ';',
    '\n',
    '\r',
    '\r\n',
    '"',
    '""',
    '#',
    '/',
    '|',
    ':',
    '.',
    '-',
    '?',
    '(',
    '[',
    '\0',
    '\ufeff',
    '\u2013',
    '\u00a0',
  ],
  ...[
    '0',
    '1',
    '2',
    '3',
    '9',
    '-1',
    '1e9',
    '1.5E+07',
    '99999999999999999999',
    'NaN',
    'NA',
    'N',
    'A',
    'AT',
    'H',
    '*',
    '<DEL>',
  ],
  ...[
    './.',
    '0/1/1',
    '2|3',
    'GT',
    'DP',
    '__proto__',
    'constructor',
    'END GENOTYPES',
    'x'.repeat(1100),
    '\t'.repeat(70),
  ],
];

export function mutate(original: Buffer, random: () => number): Buffer {
  const below = (limit) => Math.floor(random() * limit);
  const token = () => Buffer.from(TOKENS[below(TOKENS.length)]).toString('latin1');
  // Headers decide the most, so the start is hit more often.
  const place = (length) => below(random() < 0.3 ? length * random() * random() : length);
  const spliced = (text, length, added) => {
    const at = place(text.length + 1);
    return text.slice(0, at) + added + text.slice(at + length);
  };
  const inParts = (pattern, change) => (text) => {
    const parts = text.split(pattern);
    change(parts, place(parts.length));
    return parts.join('');
  };
  const [LINES, CELLS] = [/(?<=\n)/, /([\t ,\n])/];
  const changes = [
    (text) => spliced(text, 1, String.fromCharCode(below(256))),
    (text) => spliced(text, 0, token()),
    (text) => spliced(text, 1, token()),
    (text) => spliced(text, 1 + below(random() < 0.8 ? 3 : 200), ''),
    (text) => text.slice(0, below(text.length)),
    (text) => text.replaceAll(text[below(text.length)] ?? '', token().slice(0, 8)),
    inParts(CELLS, (cells, at) => cells.splice(at & ~1, 1, token())),
    inParts(CELLS, (cells, at) => cells.splice(at & ~1, 1, cells[below(cells.length) & ~1])),
    inParts(CELLS, (cells, at) => cells.splice(at & ~1, 1)),
    inParts(LINES, (lines, at) => lines.splice(at, 1)),
    inParts(LINES, (lines, at) => lines.splice(at, 0, lines[below(lines.length)])),
    inParts(LINES, (lines, at) => lines.splice(at)),
  ];
  let text = original.toString('latin1');
  do text = changes[below(changes.length)](text);
  while (random() < 0.45);
  return Buffer.from(text, 'latin1');
}
