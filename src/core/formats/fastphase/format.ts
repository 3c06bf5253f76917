import type { Format } from '../format.ts';

export default {
  name: 'fastphase',
  title: 'fastPHASE output',
  manual: { files: "fastPHASE's output, with `--map`", allele1: "The map's, or else the commoner" },
  endings: ['.out'],
  openedBy: 'phase',
  holds: { phase: true, populations: true },
  text: {
    evidence: 'signature',
    recognise: ({ lines }) => lines.some(({ text }) => /^BEGIN\s+GENOTYPES\b/i.test(text)),
  },
} satisfies Format;
