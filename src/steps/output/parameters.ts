import { usageError } from '../../core/errors.ts';
import type { Origin } from '../../core/formats/reader.ts';
import { formatNamed, outputNamed } from '../../core/formats/registry.ts';
import {
  ENDINGS,
  OUTPUT_CODINGS,
  OUTPUT_FORMATS,
  type OutputFormat,
  type WritePlan,
} from '../../core/formats/writing/writer.ts';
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

/** The six columns of a HapMap dump after its strand, with the other spellings that dumps have. */
const HAPMAP_COLUMNS: [string, RegExp][] = [
  ['assembly#', /^(assembly|genome.?build)/i],
  ['center', /^cent(er|re)$/i],
  ['protLSID', /^prot.?LSID$/i],
  ['assayLSID', /^assay.?LSID$/i],
  ['panelLSID', /^panel(.?LSID)?$/i],
  ['QCcode', /^QC.?code$/i],
];

/** A format that we only read becomes VCF if it holds phase, and otherwise .bed, which needs no bases for alleles. */
function defaultFormat(origin: Origin | undefined, { coding, layout }: OutputValues): OutputFormat {
  if (coding || layout) return 'peas';
  if (!origin) return 'vcf.gz';
  const { outputs: own, holds } = formatNamed(origin.format);
  const outputs = own ?? formatNamed(holds.phase ? 'vcf' : 'bed').outputs ?? [];
  return (outputs.find(({ compressed }) => compressed && origin.compressed) ?? outputs[0]).name;
}

/** The extra cells of a SNP have a meaning only where all inputs name the same columns. */
function commonExtraColumns(origins: readonly Origin[]): string[] {
  const headings = new Set(origins.map(({ extraColumns }) => extraColumns.join('\t').toLowerCase()));
  return headings.size === 1 ? origins[0].extraColumns : [];
}

export function planWriting(origins: readonly Origin[], values: OutputValues): WritePlan {
  checkOutputValues(values);
  const format = values.to ?? defaultFormat(origins[0], values);
  const own = origins[0]?.format === 'peas' ? origins[0] : undefined;
  const available = values.dropExtra ? [] : commonExtraColumns(origins);
  const extraColumns =
    format === 'hapmap'
      ? HAPMAP_COLUMNS.map(([name, spelling]) => ({ name, cell: available.findIndex((each) => spelling.test(each)) }))
      : available.map((name, cell) => ({ name, cell }));
  return {
    format,
    coding: values.coding ?? OUTPUT_CODINGS.find((coding) => coding === own?.coding) ?? 'abh',
    layout: values.layout ?? own?.layout ?? 'snps',
    extraColumns: outputNamed(format).format.holds.extraColumns ? extraColumns : [],
  };
}

export function droppedExtraColumns(origins: readonly Origin[], { extraColumns }: WritePlan): string[] {
  const isKept = (cell: number): boolean => extraColumns.some((column) => column.cell === cell);
  return [...new Set(origins.flatMap((origin) => origin.extraColumns.filter((_, cell) => !isKept(cell))))];
}

export function describePlan({ format, coding, layout }: WritePlan): string {
  return format === 'peas' ? `peas, ${coding}, ${layout === 'snps' ? 'SNPs' : 'samples'} in rows` : format;
}
