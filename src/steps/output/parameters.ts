import { usageError } from '../../core/errors.ts';
import { ENDINGS, OUTPUT_CODINGS, OUTPUT_FORMATS } from '../../core/formats/writing/writer.ts';
import type { Parameters, Values, ValuesOf } from '../../framework/parameters.ts';
import type { Output } from '../../framework/tool-outputs.ts';

const mayBePeas = ({ to }: Values): boolean => to === undefined || to === 'peas';

/** Every tool that writes genotypes has these. */
export const outputParameters = {
  to: {
    kind: 'choice',
    choices: OUTPUT_FORMATS,
    label: 'Output format',
    absent: "the input's",
    help: 'The format to write. vcf.gz is BGZF, which tabix can index.',
  },
  coding: {
    kind: 'choice',
    choices: OUTPUT_CODINGS,
    label: 'PEAS coding',
    absent: "the input's, or abh",
    help: 'How a PEAS file spells calls: A B H, 1 2 3 (3 is the heterozygote), letter pairs, or 11 12 22.',
    when: mayBePeas,
  },
  layout: {
    kind: 'choice',
    choices: ['snps', 'samples'],
    label: 'PEAS rows',
    absent: "the input's, or snps",
    help: 'What the rows of a PEAS file are.',
    when: mayBePeas,
  },
  dropExtra: {
    kind: 'flag',
    label: 'Drop extra columns',
    help: 'Leave out the columns between Strand and the first sample.',
    advanced: true,
    when: (values) => mayBePeas(values) || values.to === 'hapmap',
  },
} as const satisfies Parameters;

export type OutputValues = Partial<ValuesOf<typeof outputParameters>>;

/** For a tool's `check`. */
export function checkOutputValues(values: OutputValues): void {
  const parameter = (['coding', 'layout'] as const).find((key) => values[key] !== undefined);
  if (!parameter || mayBePeas(values)) return;
  throw usageError(`--${parameter} is for PEAS files, not for --to ${values.to}.`, { parameter });
}

/** Without --to the endings depend on the input, and are claimed when it is open. */
export function genotypeEndings({ to }: OutputValues, stem = ''): string[] {
  return to ? ENDINGS[to].map((ending) => stem + ending) : [];
}

/** For a tool's `outputs`: the files that `openGenotypeOutput` writes. */
export function genotypesOutput(about: string): Output<OutputValues> {
  return { ending: '.<ending>', kind: 'genotypes', about, endings: (values) => genotypeEndings(values) };
}
