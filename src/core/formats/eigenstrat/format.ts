import type { Format } from '../format.ts';

const ENDINGS = ['.geno', '.eigenstratgeno', '.packedancestrymapgeno', '.tgeno'];

export default {
  name: 'eigenstrat',
  title: 'EIGENSTRAT',
  manual: {
    files: "`.geno`, as text, packed or `TGENO`, with `.snp` and `.ind`; LEA's lone `.geno`",
    allele1: 'Column 5 of the `.snp`',
  },
  endings: ENDINGS,
  companions: ['.snp', '.ind'],
  holds: { populations: true, pedigree: true, centimorgans: true },
  flags: ['renamed'],
  binary: { recognise: (start) => /^T?GENO +\d+ +\d+ [\da-f]+ [\da-f]+\0/.test(start.toString('latin1', 0, 48)) },
  text: {
    evidence: 'columns',
    recognise({ file, lines }) {
      const rows = lines.filter(({ text }) => !text.startsWith('#')).map(({ text }) => text);
      // A short row of these digits may be anything.
      const shortest = ENDINGS.some((ending) => file.path.toLowerCase().includes(ending)) ? 1 : 8;
      const fitting = rows.filter((row) => row.length >= shortest && /^[0129]+$/.test(row));
      return fitting.length * 2 > rows.length;
    },
  },
} satisfies Format;
