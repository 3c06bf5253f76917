import { extent, mean } from 'd3-array';
import type { Method } from '../../core/references.ts';
import { counted, grouped, percent, rounded } from '../../core/text/phrases.ts';
import type { BarsView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Job } from '../../jobs/job.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import type { Richness } from './analyse.ts';

export const RICHNESS_COLUMNS = {
  pop: COLUMN.pop,
  samples: 'Samples',
  private: 'Private alleles',
  richness: { title: 'Allelic richness', decimals: 3 },
  private_rarefied: { title: 'Private alleles, rarefied', decimals: 1 },
};
const TABLE = defineTableFile(
  { ending: '.richness.tsv', about: 'private alleles and allelic richness' },
  RICHNESS_COLUMNS,
);
export const RICHNESS_OUTPUTS: Output[] = [
  TABLE,
  { ...figureOutput('private-alleles', 'private alleles, of two or more populations'), when: 'data' },
];

const UNEQUAL_RATIO = 2;
const FEW_COMPLETE = 0.1;

function checkRichness(job: Job, { rows, size, snpsWith }: Richness): void {
  const [all, used] = [snpsWith[0], snpsWith[size]];
  if (used < FEW_COMPLETE * all) {
    let half = size;
    while (half > 1 && snpsWith[half] < snpsWith[2] / 2) half--;
    const better =
      snpsWith[2] > used && half < size
        ? `peas diversity --rarefy ${half} uses ${percent(snpsWith[half] / all)} of them.`
        : undefined;
    job.check({
      code: 'few-complete-snps',
      level: 'warning',
      seen: `${used > 0 ? `Only ${grouped(used)}` : 'None'} of ${counted(all, 'site')} have ${counted(size, 'called allele')} in every population.`,
      effect:
        used === 0
          ? 'Allelic richness and rarefied private alleles are NA.'
          : 'Allelic richness and rarefied private alleles rest on these alone.',
      advice: better ?? 'Leave out the populations with few calls, with --pop.',
    });
  }
  if (size < 2) {
    const seen = 'The smallest population has one allele to draw, so allelic richness is 1 everywhere.';
    job.check({ code: 'small-samples', level: 'warning', seen, advice: 'Leave it out with --pop.' });
  }
  const [few, many] = extent(rows, ({ samples }) => samples) as number[];
  if (many < UNEQUAL_RATIO * few) return;
  job.check({
    code: 'unequal-samples',
    level: 'note',
    seen: `The populations have from ${grouped(few)} to ${grouped(many)} samples.`,
    effect:
      'A larger sample has more private alleles for that reason alone; their rarefied number and allelic richness allow for size.',
  });
}

export async function presentRichness(
  context: ToolContext,
  result: Richness,
): Promise<Required<Omit<ToolResult, 'next'>>> {
  const { rows, size, snpsWith } = result;
  const [snps, richness] = [snpsWith[size], rows.map((row) => row.richness)];
  const isRarefied = rows[0].private_rarefied >= 0;
  TABLE.write(context.outputs, rows);
  checkRichness(context, result);
  const methods: Method[] =
    rows.length > 1
      ? [{ text: 'Private alleles were counted at the SNPs called in every population.', citations: [] }]
      : [];
  if (snps > 0) {
    const [lowest, highest] = extent(richness) as number[];
    const of = (value: number): string => `${rounded(value)} (${rows[richness.indexOf(value)].pop})`;
    const range = lowest === highest ? rounded(lowest) : `from ${of(lowest)} to ${of(highest)}`;
    context.say('Richness', `${range} alleles a site in a draw of ${grouped(size)}, over ${counted(snps, 'site')}`);
    const text = `${isRarefied ? 'Their number and allelic richness were' : 'Allelic richness was'} rarefied to ${counted(size, 'allele')}, at the ${counted(snps, 'SNP')} with so many in every population.`;
    methods.push({ text, citations: isRarefied ? ['elmousadik1996', 'kalinowski2004'] : ['elmousadik1996'] });
  }
  const table = TABLE.view(
    { id: 'richness.table', title: 'Private alleles and allelic richness', secondary: true },
    rows,
  );
  const bars: BarsView = {
    kind: 'bars',
    id: 'private-alleles',
    title: 'Private alleles',
    caption: isRarefied
      ? `Expected in one population only, in draws of ${counted(size, 'allele')} from each, at ${counted(snps, 'site')}.`
      : `Seen in one population only, at the ${counted(snpsWith[1], 'site')} called in all. Larger samples have more.`,
    secondary: true,
    xLabel: 'Population',
    yLabel: 'Alleles',
    bars: rows.map((row) => ({
      name: row.pop,
      group: row.pop,
      values: [isRarefied ? row.private_rarefied : row.private],
    })),
  };
  const hasPrivate = rows[0].private >= 0;
  if (hasPrivate) await writeFigure(context, bars);
  return {
    facts: { richness: TABLE.json(rows), rarefied_to: size, richness_snps: snps },
    views: hasPrivate ? [table, bars] : [table],
    methods,
    headlines: [{ label: 'Mean allelic richness', value: mean(richness) ?? null, decimals: 3 }],
  };
}
