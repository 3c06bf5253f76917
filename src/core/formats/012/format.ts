import type { Format } from '../format.ts';

export default {
  name: '012',
  title: 'VCFtools .012',
  manual: { files: "VCFtools' `.012`, `.012.indv`, `.012.pos`", allele1: '`REF`, which is not named' },
  endings: ['.012'],
  companions: ['.012.indv', '.012.pos'],
  holds: {},
  text: {
    evidence: 'columns',
    // Each row starts with its own number.
    recognise: ({ file, lines }) =>
      (lines.length > 3 || /\.012(\.gz)?$/.test(file.path)) &&
      lines.slice(0, 4).every(({ text }, row) => new RegExp(`^${row}([\\t ]+(-1|[012]))+[\\t -]*$`).test(text)),
  },
} satisfies Format;
