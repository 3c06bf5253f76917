import type { Origin } from '../../core/formats/reader.ts';
import { formatNamed, outputNamed } from '../../core/formats/registry.ts';
import { OUTPUT_CODINGS, type OutputFormat, type WritePlan } from '../../core/formats/writing/writer.ts';
import { checkOutputValues, type OutputValues } from './parameters.ts';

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
