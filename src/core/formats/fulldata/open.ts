/** GenomeStudio's Full Data Table: Name, Chr and Position among other columns, then several columns for each sample. */
import { dataError } from '../../errors.ts';
import { listed } from '../../text/phrases.ts';
import type { Head, OpenContext, ReadOptions, Source } from '../reader.ts';
import { openPicked, readReport } from '../snp-rows/picked.ts';
import { HEADER } from './format.ts';

const FIELDS = { id: /^Name$/i, chrom: /^Chr$/i, pos: /^Position$/i };
/** In the order in which they are preferred. */
const ENDINGS = { plus: '.Plus/Minus Alleles', forward: '.Forward Alleles', top: '.Top Alleles', ab: '.GType' };

export async function openText(
  head: Head,
  { inStrand }: ReadOptions,
  context: OpenContext,
): Promise<Source | undefined> {
  const report = await readReport(head, HEADER);
  if (!report) return undefined;
  const { titles, rows } = report;
  const strands = Object.entries(ENDINGS)
    .map(([strand, ending]) => ({
      strand,
      ending,
      samples: titles.flatMap((title, column) =>
        title.toLowerCase().endsWith(ending.toLowerCase()) ? [{ name: title.slice(0, -ending.length), column }] : [],
      ),
    }))
    .filter(({ samples }) => samples.length > 0);
  const filled = strands.find(({ samples }) =>
    rows.some((cells) => samples.some(({ column }) => /^[ACGTB]{2}$/.test(cells[column]))),
  );
  const chosen = inStrand ? strands.find(({ strand }) => strand === inStrand) : (filled ?? strands[0]);
  if (!chosen) {
    const others = listed(
      strands.map(({ strand }) => strand),
      'or',
    );
    throw dataError(`the table has no columns of such alleles.${others && ` Give --in-strand ${others}.`}`, {
      file: head.file.path,
      parameter: 'inStrand',
    });
  }
  const { strand, ending, samples } = chosen;
  const form =
    strand === 'ab'
      ? ({ coding: 'ab', codingName: 'AB alleles' } as const)
      : ({ coding: 'acgt', codingName: ending.slice(1) } as const);
  return openPicked(report, { format: 'fulldata', fields: FIELDS, samples, ...form }, context);
}
