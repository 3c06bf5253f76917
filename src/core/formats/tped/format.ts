import type { Format } from '../format.ts';

export default {
  name: 'tped',
  title: 'PLINK .tped',
  manual: { files: "PLINK's `.tped` with `.tfam`", allele1: 'The commoner allele' },
  endings: ['.tped'],
  companions: ['.tfam'],
  holds: { pedigree: true, centimorgans: true },
  text: { evidence: 'columns' },
} satisfies Format;
