import { defineTool } from '../../framework/tool.ts';
import { choicesOf } from '../../steps/input/chosen-files.ts';
import { listInputs } from '../../steps/input/join.ts';
import { locateChosen } from '../../steps/input/locate.ts';
import { applyChoices, reopenedFor } from '../../steps/input/open-dataset.ts';
import { settlePhaseSets } from '../../steps/input/phase-sets.ts';
import { alignInputs } from '../../steps/merging/alignment.ts';
import { statusFacts, statusView, writeMatchedLoci } from '../../steps/merging/loci-report.ts';
import { openSeveral } from '../../steps/merging/open-several.ts';
import { LOCI, matchParameters } from '../../steps/merging/parameters.ts';
import { countLoci, reportLoci } from '../../steps/merging/summary.ts';
import { checkOutputValues, outputParameters } from '../../steps/output/parameters.ts';
import { planCuts, writeCuts } from './cut-inputs.ts';

export default defineTool({
  name: 'shared',
  title: 'Shared loci',
  purpose: 'Cut each file to the SNPs that all have',
  group: 'Prepare data',
  rank: 5,
  keywords: ['intersect', 'isec', 'common', 'overlap', 'harmonise', 'flip', 'strand'],
  input: 'genotypes',
  parameters: { ...matchParameters, ...outputParameters },
  example: 'shared CEU.txt YRI.txt --out common',
  outputs: [
    {
      ending: '_<name>.<ending>',
      kind: 'genotypes',
      about: "each input on the shared loci, in the first input's strand and alleles",
    },
    LOCI,
  ],
  check: checkOutputValues,
  async run(context, values) {
    const opened = await openSeveral(context, values);
    const listed = listInputs(context, opened, true);
    const { roster } = listed;
    const chosen = await applyChoices(context, listed.files, values);
    // A file without a chosen sample is not written, but still limits the loci.
    const choices = choicesOf(opened, roster, chosen);
    const inputs = await reopenedFor(context, values, opened, choices, 'kept');
    const parts = listInputs(context, inputs, true).files.plan.parts.map((part, input) => ({
      ...part,
      choice: choices[input],
    }));
    const located = await locateChosen(context, { ...listed.files, plan: { ...listed.files.plan, parts } });
    const files = await settlePhaseSets(context, located, roster, 'note');
    // The files of one population complete each other, unless there is nothing else to compare them with.
    const groupOf = roster.places.map(({ group }, input) => (roster.groups.length > 1 ? group : input));
    const inOwnOrder = { ...files.plan, parts: files.plan.parts.map((part) => ({ ...part, columns: undefined })) };
    const rules = { ...values, loci: 'shared' } as const;
    const options = { rules, groupOf, withRecords: true, selection: chosen.plan.selection };
    const alignment = await alignInputs(context, { ...files, plan: inOwnOrder }, options);
    const counts = countLoci(alignment);
    reportLoci(context, alignment, counts, rules);
    chosen.onRead?.({ snpCount: counts.kept, tally: alignment.tally });

    const written = await writeCuts(context, alignment, planCuts(inputs, roster, chosen), values);
    await writeMatchedLoci(context, alignment);
    const rows = written.map(({ name, samples, snps }) => [name, samples, snps]);
    return {
      facts: { snps: counts.kept, loci: statusFacts(counts), parts: written },
      views: [
        { kind: 'table', id: 'parts', title: 'Files', columns: ['name', 'samples', 'snps'], rows },
        statusView(counts),
      ],
    };
  },
});
