/** Axiom Analysis Suite's export: probeset_id, a column of calls for each .CEL file, and any annotations after them. */
import { isMissingWord } from '../calls/codings.ts';
import type { Head, OpenContext, ReadOptions, Source } from '../reader.ts';
import { openPicked, type Picks, type Report, readReport } from '../snp-rows/picked.ts';

const HEADER = /^"?probeset.id\b/i;
const PLACE = {
  id: /^probeset.id$/i,
  chrom: /^(Chr_id|Chromosome)$/i,
  pos: /^((Chromosome.)?Start|(Physical.)?Position)$/i,
};
const ALLELES = { allele1: /^Allele.A$/i, allele2: /^Allele.B$/i, strand: /^Strand$/i };
const ANNOTATION =
  /^(Affy.SNP.ID|Chr_id|dbSNP.RS.ID|(Ref|Alt|Minor).Allele|Allele.[AB]|ConversionType|Best\w+|hemizygous|n_\w+)$/i;
const CALL = /^([A-J]{1,2}|[ACGT][/|]?[ACGT]|T|-?[012]|OTV\w*|ZeroCN)$/;

/** A table with no more of Axiom than the title probeset_id is a plain one. */
export async function recognise(head: Head): Promise<boolean> {
  const report = await readReport(head, HEADER);
  if (!report) return false;
  return (
    head.lines.some(({ text }) => /^"?##|NoCall/.test(text)) || report.titles.some((title) => ANNOTATION.test(title))
  );
}

/** The samples reach from one annotation to the last calls before the next. An odd column between them is reported. */
function sampleColumns({ titles, rows }: Report): number[] {
  const columns = [...titles.keys()];
  // Between its calls a sample may have its confidence and signals.
  if (titles.some((title) => /_(confidence|log_ratio|strength|signal_[ab])$/i.test(title)))
    return columns.filter((column) => /_call_code$/i.test(titles[column]));
  const known = [ANNOTATION, ...Object.values({ ...PLACE, ...ALLELES })];
  const isAnnotation = titles.map((title) => known.some((each) => each.test(title)));
  const isNamed = titles.map((title) => /(_call_code|\.CEL|\.chp)$/i.test(title));
  const holdsCalls = (column: number): boolean =>
    rows.filter((cells) => CALL.test(cells[column] ?? '') || isMissingWord(cells[column] ?? '')).length * 2 >
    rows.length;
  const isSample = columns.map((column) => isNamed[column] || (!isAnnotation[column] && holdsCalls(column)));
  const first = isSample.indexOf(true);
  if (first < 0) return [];
  // Beyond the last of Axiom's own names, only neighbours are samples that were renamed.
  const last = isNamed.includes(true)
    ? [...isSample, false].indexOf(false, isNamed.lastIndexOf(true)) - 1
    : isSample.lastIndexOf(true, [...isAnnotation, true].indexOf(true, first));
  return columns.slice(first, last + 1);
}

export async function openText(head: Head, _options: ReadOptions, context: OpenContext): Promise<Source | undefined> {
  const report = await readReport(head, HEADER);
  if (!report) return undefined;
  const columns = sampleColumns(report);
  const samples = columns.map((column) => ({
    name: report.titles[column].replace(/(\.CEL)?_call_code$/i, ''),
    column,
  }));
  const calls = report.rows.flatMap((cells) => columns.map((column) => cells[column] ?? ''));
  const times = (pattern: RegExp): number => calls.filter((cell) => pattern.test(cell)).length;
  const [numbers, bases, codes] = [times(/^[012]$/), times(/^[ACGT]?\W?[CGT]$/), times(/^A?B+$/)];
  // Bases are those of the forward strand, whatever strand the columns of alleles are on.
  const form: Pick<Picks, 'coding' | 'codingName' | 'fields'> =
    bases > Math.max(numbers, codes)
      ? { coding: 'acgt', codingName: 'bases', fields: PLACE }
      : {
          fields: { ...PLACE, ...ALLELES },
          ...(numbers > codes ? { coding: '012', codingName: '012' } : { coding: 'ab', codingName: 'AB alleles' }),
        };
  return openPicked(report, { format: 'axiom', samples, ...form }, context);
}
