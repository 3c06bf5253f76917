import { UNLABELLED } from '../../core/genotypes/populations.ts';
import { binEdges, binOf } from '../../core/histogram/bins.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { HistogramView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Preview } from '../../framework/tool.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { type Candidates, candidateFinder, checkSamplingMemory, gatherFrame } from './candidates.ts';
import type { SnpFrame } from './method.ts';
import { byDistance, byHeterozygosity, type SampleValues } from './parameters.ts';

/** Returns a function that draws the heterozygosities of all SNPs, and of the given ones as kept. */
function heterozygosityHistogram({ heterozygosities }: SnpFrame): (snps: Uint32Array) => HistogramView {
  const edges = binEdges([0.025], 0.5);
  const withoutCalls = edges.length - 1;
  const bins = new Uint8Array(heterozygosities.length);
  const all = new Uint32Array(edges.length);
  heterozygosities.forEach((value, snp) => {
    bins[snp] = Number.isNaN(value) ? withoutCalls : binOf(edges, value);
    all[bins[snp]]++;
  });
  const counts = [...all.subarray(0, withoutCalls)];
  return (snps) => {
    const kept = new Uint32Array(edges.length);
    for (let at = 0; at < snps.length; at++) kept[bins[snps[at]]]++;
    const labels = { id: 'het', title: 'Heterozygosity', xLabel: 'Heterozygosity (2pq)', yLabel: 'SNPs' };
    return { kind: 'histogram', ...labels, edges, counts, kept: [...kept.subarray(0, withoutCalls)] };
  };
}

function detailOf(values: SampleValues, found: Candidates): string {
  const tooFew = found.kept === 0 && found.snps.length > 0;
  return [
    byHeterozygosity(values) && `het -${grouped(found.byHeterozygosity)}`,
    byDistance(values) && `distance -${grouped(found.byDistance)}`,
    values.count !== undefined && `${tooFew ? 'too many to draw' : 'drawn'} from ${grouped(found.snps.length)}`,
    byDistance(values) && values.replicates > 1 && 'in replicate 1',
  ]
    .filter(Boolean)
    .join('\n');
}

export const samplePreview: Preview<SampleValues & InputValues> = {
  async gather(context, given) {
    const { dataset, survey } = await inGenomeOrder(context, await openDataset(context, given));
    checkSamplingMemory(context, survey.snpCount);
    const frame = await gatherFrame(context, dataset, survey);
    const [find, draw] = [candidateFinder(survey.snpCount, frame), heterozygosityHistogram(frame)];
    const { names, ofSample } = dataset.populations;
    const sizes = [...names.keys(), UNLABELLED]
      .map((population) => ({
        name: names[population] ?? 'no population',
        total: ofSample.filter((each) => each === population).length,
        isDrawn: population !== UNLABELLED,
      }))
      .filter(({ total }) => total > 0);
    return (values, focus) => {
      const found = find(values, values.seed, 1);
      const bound = focus === 'maxHet' ? values.maxHet : values.minHet;
      const histogram = { ...draw(found.snps), threshold: byHeterozygosity(values) ? bound : undefined };
      const samples = sizes.map(({ name, total, isDrawn }) => ({
        name,
        kept: values.perPop === undefined ? total : Number(isDrawn) * Math.min(total, values.perPop),
        total,
      }));
      return { kept: found.kept, total: survey.snpCount, detail: detailOf(values, found), samples, histogram };
    };
  },
};
