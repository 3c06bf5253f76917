/** Axiom Analysis Suite's export: probeset_id, a column of calls for each .CEL file, and any annotations after them. */
import { isMissingWord } from '../calls/codings.ts';
import type { Head, OpenContext, ReadOptions, Source } from '../reader.ts';
import { openPicked, type Picks, type Report, readReport } from '../snp-rows/picked.ts';

const HEADER = /^"?probeset_id\b/i;
const PLACE = {
  id: /^probeset_id$/i,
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

/** The titles tell where they end as Axiom's do. Otherwise the samples are the first run of columns with calls. */
function sampleColumns({ titles, rows }: Report): number[] {
  const titled = [/_call_code$/i, /\.(CEL|chp)$/i].map((ending) =>
    [...titles.keys()].filter((at) => ending.test(titles[at])),
  );
  const isSample = titles.map((title, column) => {
    if ([ANNOTATION, ...Object.values({ ...PLACE, ...ALLELES })].some((known) => known.test(title))) return false;
    const cells = rows.map((row) => row[column] ?? '');
    return cells.filter((cell) => CALL.test(cell) || isMissingWord(cell)).length * 2 > cells.length;
  });
  const first = titled.flat()[0] ?? isSample.indexOf(true);
  const end = [...isSample, false].indexOf(false, first);
  const run = first < 0 ? [] : [...titles.keys()].slice(first, end);
  // Between its calls a sample may have its confidence and signals.
  return titled[0].length > run.length ||
    titles.some((title) => /_(confidence|log_ratio|strength|signal_[ab])$/i.test(title))
    ? titled[0]
    : titled[1].length > run.length
      ? titled[1]
      : run;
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
