import { tallyTotal } from '../../core/formats/tally.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { firstFew, grouped, percent } from '../../core/text/phrases.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import { defineTool } from '../../framework/tool.ts';
import { type Survey, surveyDataset } from '../../jobs/data/survey.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';

const POPULATIONS = defineTable({ pop: COLUMN.pop, samples: 'Samples' });
const CHROMOSOMES = defineTable({ chrom: COLUMN.chrom, snps: COLUMN.snps, from: 'From', to: 'To' });

function describePhase({ phased, hasPhase, phasedHeterozygotes, heterozygotes }: Survey): string {
  if (phased) return 'yes';
  return hasPhase ? `partly: ${percent(phasedHeterozygotes / heterozygotes)} of heterozygotes` : 'no';
}

export default defineTool({
  name: 'info',
  title: 'Describe data',
  purpose: 'Format, samples, SNPs and missing calls',
  group: 'Look at data',
  rank: 1,
  keywords: ['summary', 'check', 'validate', 'detect'],
  input: 'genotypes',
  parameters: {},
  example: 'info CEU.txt YRI.txt',
  outputs: [],
  async run(context, values) {
    const dataset = await openDataset(context, values, false, 'kept');
    const survey = await surveyDataset(context, dataset);
    const { samples, populations } = dataset;
    const { format, coding, layout } = dataset.origins[0];
    const chromosomes = survey.spans.map(({ chrom }) => chrom);
    const missing = survey.missingCalls / (survey.snpCount * samples.length);
    context.say(
      'Chromosomes',
      `${grouped(chromosomes.length)}, named ${firstFew(chromosomes, 8)}${survey.sorted ? '' : ' (unsorted)'}`,
    );
    const calls = survey.snpCount * samples.length - survey.missingCalls;
    if (survey.haploidCalls > 0) context.say('Haploid', `${percent(survey.haploidCalls / calls)} of calls`);
    context.say('Phased', describePhase(survey));
    context.say('Missing', `${percent(missing)} of calls`);

    const sizes = membersOf(populations).map(({ length }, at) => [populations.names[at], length] as const);
    const spans = survey.spans.map((span) => ({ ...span, snps: span.snpCount }));
    return {
      facts: {
        format,
        coding,
        layout,
        samples: samples.length,
        snps: survey.snpCount,
        chromosomes,
        populations: populations.names,
        population_sizes: Object.fromEntries(sizes),
        phased: survey.phased,
        sorted: survey.sorted,
        missing,
        skipped: tallyTotal(survey.tally, 'skipped'),
        haploid_calls: survey.haploidCalls,
      },
      views: [
        POPULATIONS.view({ id: 'populations', title: 'Populations', secondary: true }, sizes),
        CHROMOSOMES.view({ id: 'chromosomes', title: 'Chromosomes', secondary: true }, spans),
      ],
    };
  },
});
