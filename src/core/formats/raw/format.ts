import type { Format } from '../format.ts';

export function isRawHeader(text: string): boolean {
  return /^#?(FID )?IID (SID )?PAT MAT SEX PHENOTYPE \S/i.test(
    text
      .slice(0, 200)
      .replaceAll('"', '')
      .replace(/[\s,;]+/g, ' '),
  );
}

export default {
  name: 'raw',
  title: 'PLINK .raw',
  manual: { files: "PLINK's `.raw`, from `--recode A` or `AD`", allele1: 'The one that is not counted' },
  endings: ['.raw'],
  holds: { pedigree: true },
  text: { evidence: 'signature', recognise: ({ lines }) => lines.some(({ text }) => isRawHeader(text)) },
} satisfies Format;
