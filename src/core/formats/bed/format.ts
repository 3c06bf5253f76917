import type { Format } from '../format.ts';

export default {
  name: 'bed',
  title: 'PLINK .bed',
  manual: { files: 'PLINK `.bed`, `.bim`, `.fam`', allele1: 'Column 6 of the `.bim`, as in PLINK 2' },
  endings: ['.bed'],
  companions: ['.bim', '.fam'],
  holds: { pedigree: true, centimorgans: true },
  packed: true,
  binary: { recognise: (start) => start[0] === 0x6c && start[1] === 0x1b && start[2] <= 1 },
  outputs: [
    {
      name: 'bed',
      endings: ['.bed', '.bim', '.fam'],
      order: 'chromosomes',
      writer: async () => (await import('./write.ts')).bedWriter,
    },
  ],
} satisfies Format;
