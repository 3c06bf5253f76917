import { counted, firstFew, listed, percent } from '../../core/text/phrases.ts';
import { orNull } from '../../core/text/table.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { checkVariables } from '../../steps/environment/variables.ts';
import { describeP, describeTest, SIGNIFICANT } from '../../steps/populations/permutations.ts';
import type { Mantel } from './analyse.ts';
import { NOUNS } from './places.ts';

export const TERMS = defineTableFile(
  { ending: '.mantel-test.tsv', about: 'the test of distance, and of each variable' },
  {
    term: 'Distance in',
    coefficient: { title: 'Standardised coefficient', decimals: 3 },
    t: { title: 't', decimals: 2 },
    r: { title: "Mantel's r", decimals: 3 },
    p: COLUMN.p,
  },
);

/** Writes the table, and where there are variables tells of their regression. */
export function presentTerms(context: ToolContext, result: Mantel): ToolResult | undefined {
  const { level, names, variables, withoutValues, model, permutations, fewPlaces } = result;
  const titles = variables.map(({ title }) => title);
  const [p = null, ...ps] = model.ps;
  const rows = model.terms.map(({ coefficient, t, r }, at) => ({
    term: ['km', ...titles][at],
    coefficient,
    t: Number.isFinite(t) ? t : null,
    r,
    p: ps[at] ?? null,
  }));
  TERMS.write(context.outputs, rows);
  if (variables.length === 0) return undefined;

  checkVariables(context, variables, [...names.keys()]);
  if (withoutValues.length > 0) {
    const seen = `The tests leave out ${counted(withoutValues.length, NOUNS[level])} without a value of ${listed(titles, 'or')}: ${firstFew(withoutValues)}.`;
    context.check({ code: 'no-value', level: 'warning', title: 'Samples without a value', seen });
  }
  const found = rows.slice(1).flatMap((row) => (row.coefficient > 0 && (row.p ?? 1) <= SIGNIFICANT ? row.term : []));
  const finding = fewPlaces
    ? ` With only ${counted(fewPlaces, 'place')}, even a random number for each is significant, so an effect of ${listed(found)} is not shown.`
    : ` Beyond distance, genetic distance grows with the difference in ${listed(found)}; a variable that is patchy in space can do that by chance.`;
  const verdict = found.length > 0 ? finding : ' No variable is shown to add to genetic distance.';
  const explained = `The terms explain ${percent(model.r2)} of the variance in genetic distance${describeP(p)}.`;
  context.say('MMRR', explained + (permutations > 0 ? verdict : ''));
  const caption = `${explained}${fewPlaces && found.length > 0 ? finding : ''} Coefficients and p-values are of each term beside the others, and r is of that term alone.`;
  const text = `Genetic distance was regressed on geographic distance and on the absolute differences in ${listed(titles)}, all standardised, by multiple matrix regression${describeTest(permutations, context.seed)}.`;
  return {
    facts: { mmrr: { r2: orNull(model.r2), p, terms: TERMS.json(rows) } },
    views: [TERMS.view({ id: 'mantel-test', title: 'Isolation by distance and by environment', caption }, rows)],
    methods: [
      {
        text,
        citations: ['wang2013'],
      },
    ],
    headlines: [{ label: 'R² of distance and environment', value: model.r2, decimals: 3 }],
  };
}
