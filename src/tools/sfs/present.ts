import { extent } from 'd3-array';
import type { Method } from '../../core/references.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import { orNull, tableBytes } from '../../core/text/table.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { checkSingletons } from '../../steps/checks/frequencies.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { type CountedSpectrum, describeShort, type Spectra, type SpectraOptions } from './analyse.ts';
import { dadiText, jointGrid, spectrumBars } from './views.ts';

const MOST_DRAWN = 10;
const MOSTLY_DROPPED = 0.5;

const { pop, pop1, pop2 } = COLUMN;
const snps = { title: 'SNPs', decimals: 1 };
const when = ({ joint }: SpectraOptions): boolean => joint !== undefined;
const SPECTRA = defineTableFile(
  { ending: '.sfs.tsv', about: 'the spectrum of each population' },
  { pop, alleles: 'Alleles drawn', minor: 'Copies of the rarer allele', snps },
);
const JOINT = defineTableFile(
  { ending: '.sfs-joint.tsv', about: 'the joint spectrum', when },
  {
    pop1,
    pop2,
    alleles1: 'Alleles of the first',
    alleles2: 'Alleles of the second',
    copies1: 'Copies in the first',
    copies2: 'Copies in the second',
    snps,
  },
);
const SUMMARY = defineTable({
  pop,
  alleles: 'Alleles drawn',
  sites: 'Sites',
  dropped: 'Dropped sites',
  segregating: { title: 'Segregating sites', decimals: 1 },
  singletons: { title: 'Singletons', decimals: 1 },
});
const JOINT_DADI: Output<SpectraOptions> = {
  ending: '.sfs-joint.fs',
  kind: 'other',
  about: 'the joint spectrum, for dadi and moments',
  when,
};
const dadiOutput = (name: string): Output => ({
  ending: `.sfs.${name}.fs`,
  kind: 'other',
  about: 'one spectrum, for dadi and moments',
});

export const SFS_OUTPUTS = [
  SPECTRA,
  dadiOutput('<pop>'),
  figureOutput('sfs.<pop>', `the spectrum, for the first ${MOST_DRAWN} populations`),
  JOINT,
  JOINT_DADI,
  { ...figureOutput('sfs-joint', 'the joint spectrum'), when },
];

function checkSpectra(context: ToolContext, result: Spectra): void {
  const { short, screen, spectra, snpCount } = result;
  if (short.length > 0)
    context.check({
      code: 'small-samples',
      level: 'warning',
      effect: 'There is no spectrum for those.',
      ...describeShort(result),
    });
  const ofFilters = 'The spectrum lacks its rare alleles, and a model fitted to it will see a decline in size.';
  checkSingletons(context, screen, ofFilters);
  const thinned = spectra
    .filter(({ sites }) => sites < MOSTLY_DROPPED * snpCount)
    .map(({ names, sites }) => `${names[0]} (${percent(sites / snpCount)} kept)`);
  if (thinned.length === 0) return;
  context.check({
    code: 'few-complete-snps',
    level: 'warning',
    seen: `Most sites have too few called alleles for the projection in ${firstFew(thinned)}.`,
    effect: 'For θ or a model, cut the length of sequence by the same share.',
    advice: 'A smaller --project keeps more sites.',
  });
}

function describeSingletons({ spectra }: Spectra): string {
  const shares = spectra
    .map(({ names: [name], sizes: [size], cells, segregating }) => ({ name, size, share: cells[1] / segregating }))
    .filter(({ share }) => share >= 0)
    .sort((a, b) => a.share - b.share);
  const ends = [...new Set([shares[0], shares[shares.length - 1]])].map(
    ({ name, size, share }) => `${percent(share)} (${name}, ${grouped(size)} alleles)`,
  );
  return `The rarer allele is seen just once at ${ends.join(' to ')} of the segregating sites.`;
}

function writeJoint({ outputs, say }: ToolContext, joint: CountedSpectrum): void {
  const { names, sizes, cells, sites } = joint;
  const file = outputs.create(JOINT);
  file.write(JOINT.header());
  for (let first = 0; first <= sizes[0]; first++) {
    const row = [...cells.subarray(first * (sizes[1] + 1), (first + 1) * (sizes[1] + 1))];
    file.write(
      tableBytes(
        row.flatMap((count, second) => (Number.isNaN(count) ? [] : [[...names, ...sizes, first, second, count]])),
      ),
    );
  }
  outputs.write(JOINT_DADI, dadiText(joint));
  say('Joint', `${names.join(' and ')} at ${sizes.map(grouped).join(' and ')} alleles, over ${counted(sites, 'site')}`);
}

function method({ spectra, snpCount, joint }: Spectra): Method {
  const sizes = [...new Set(extent(spectra, ({ sizes: [size] }) => size))];
  const both = joint ? `, and jointly for ${joint.names.join(' and ')}` : '';
  return {
    text: `Folded site frequency spectra were made from ${counted(snpCount, 'site')} for each population${both}, by hypergeometric projection to ${sizes.length > 1 ? 'between ' : ''}${sizes.join(' and ')} alleles; sites with fewer called alleles were dropped.`,
    citations: ['marth2004'],
  };
}

export async function presentSpectra(context: ToolContext, result: Spectra): Promise<ToolResult> {
  const { spectra, snpCount, joint } = result;
  checkSpectra(context, result);
  context.say('Spectra', describeSingletons(result));
  context.say('Note', "The count for minor 0 is of the data's own rows, and not of the genome's invariant sites.");

  const counts = spectra.flatMap(({ names: [name], sizes: [size], cells }) =>
    Array.from(cells.subarray(0, Math.floor(size / 2) + 1), (count, minor) => [name, size, minor, count]),
  );
  SPECTRA.write(context.outputs, counts);
  const fileName = fileNamer();
  for (const spectrum of spectra) context.outputs.write(dadiOutput(fileName(spectrum.names[0])), dadiText(spectrum));
  if (joint) writeJoint(context, joint);
  const bars = spectra
    .slice(0, MOST_DRAWN)
    .map((each, at) => spectrumBars(each, `sfs.${fileName(each.names[0])}`, at > 0 || joint !== undefined));
  const figures = joint ? [jointGrid(joint), ...bars] : bars;
  for (const figure of figures) await writeFigure(context, figure);

  const rows = spectra.map(({ names: [pop], sizes: [alleles], sites, segregating, cells }) => {
    return { pop, alleles, sites, dropped: snpCount - sites, segregating, singletons: orNull(cells[1]) };
  });
  const about = {
    id: 'sfs.table',
    title: 'Sites in each spectrum',
    caption: 'Dropped sites have too few called alleles.',
  };
  return {
    facts: {
      snps: snpCount,
      spectra: SUMMARY.json(rows),
      joint: joint ? { populations: joint.names, alleles: joint.sizes, sites: joint.sites } : null,
    },
    views: [SUMMARY.view(about, rows), ...figures],
    methods: [method(result)],
    headlines: [{ label: 'Sites', value: snpCount, decimals: 0 }],
  };
}
