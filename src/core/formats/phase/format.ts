import type { Format } from '../format.ts';

export default {
  name: 'phase',
  title: 'PHASE output',
  manual: { files: "PHASE's output, with `--map`", allele1: "The map's, or else the commoner" },
  endings: ['.out'],
  holds: { phase: true },
  text: {
    evidence: 'signature',
    recognise: ({ lines }) =>
      lines.some(({ text }) => /^BEGIN\s+(BESTPAIRS1|COMMAND_LINE|INPUT_SUMMARY)\b/i.test(text)),
  },
} satisfies Format;
