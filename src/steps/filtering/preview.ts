import { binOf } from '../../core/histogram/bins.ts';
import { firstFew, grouped } from '../../core/text/phrases.ts';
import type { HistogramView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Preview } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { openDataset } from '../input/open-dataset.ts';
import { chooseRules } from './analyse.ts';
import { countFailures, type Distribution, failuresOf, type Quality, type QualityMethod } from './method.ts';
import { edgesOf, type FilterValues } from './parameters.ts';
import { describeUntested, distributionView } from './present.ts';
import { countByPopulation, screenSamples } from './samples.ts';
import qualityTask from './snp-quality.task.ts';

const HWE_EDGES = Array.from({ length: 21 }, (_, step) => step / 2);
const NO_BIN = 0xffff;

async function gatherQuality(job: Job, dataset: Dataset, method: QualityMethod): Promise<Quality> {
  const parts: Quality[] = [];
  const { snpCount } = await scan(job, dataset, qualityTask, method, (part) => void parts.push(part), {
    label: 'Reading',
  });
  const joined = <T extends Float64Array | Uint8Array>(values: T, key: keyof Quality): T => {
    let filled = 0;
    for (const part of parts) {
      values.set(part[key] ?? [], filled);
      filled += part.missing.length;
    }
    return values;
  };
  const [missing, maf, hweP] = (['missing', 'maf', 'hweP'] as const).map((key) =>
    joined(new Float64Array(snpCount), key),
  );
  return { missing, maf, hweP, isLocal: joined(new Uint8Array(snpCount), 'isLocal') };
}

/** Finds each SNP's bin once, so that a key costs only one pass of additions. */
function binned(edges: number[], values: Float64Array): (failures: Uint8Array) => Distribution {
  const bins = new Uint16Array(values.length);
  const before = edges.slice(1).fill(0);
  for (let snp = 0; snp < values.length; snp++) {
    bins[snp] = Number.isNaN(values[snp]) ? NO_BIN : binOf(edges, values[snp]);
    if (bins[snp] !== NO_BIN) before[bins[snp]]++;
  }
  return (failures) => {
    const after = new Int32Array(NO_BIN + 1);
    for (let snp = 0; snp < bins.length; snp++) after[bins[snp]] += +(failures[snp] === 0);
    return { before, after: Array.from(after.subarray(0, before.length)) };
  };
}

function hweView({ before, after }: Distribution, hwe: number | undefined): HistogramView {
  const threshold = hwe ? Math.min(-Math.log10(hwe), HWE_EDGES[HWE_EDGES.length - 1]) : undefined;
  const labels = { title: 'HWE p-value', xLabel: '-log10 p', yLabel: 'SNPs' };
  return { kind: 'histogram', id: 'filter.hwe', ...labels, edges: HWE_EDGES, counts: before, kept: after, threshold };
}

/** `testsHwe` says whether the tool applies --hwe to data without population labels too. */
export function filterPreview(testsHwe: 'always' | 'if labelled'): Preview<FilterValues & InputValues> {
  return {
    dependsOn: ['mind', 'eachPop', 'hweTest', 'missingBins', 'mafBins'],
    async gather(context, gathered) {
      // The statistics serve every threshold, auto included.
      const auto = { ...gathered, maf: 'auto', hwe: 'auto' } as const;
      const screened = await screenSamples(context, await openDataset(context, gathered), { ...auto, geno: undefined });
      const { dataset } = screened;
      const { populations } = dataset;
      const { eachPop, hweTest } = gathered;
      const method = { populations, eachPop, hweTest, findsLocal: true };
      const quality = await gatherQuality(context, dataset, { ...method, tested: [...populations.names.keys()] });
      const { tested, untested } = chooseRules(screened, auto);
      const autoQuality =
        untested.length === 0 ? quality : await gatherQuality(context, dataset, { ...method, tested });
      const samples = countByPopulation(screened);
      const edges = edgesOf(gathered);
      const hweBins = ({ hweP }: Quality): ReturnType<typeof binned> =>
        binned(
          HWE_EDGES,
          hweP.map((p) => -Math.log10(p)),
        );
      const bins = {
        missing: binned(edges.missing, quality.missing),
        maf: binned(edges.maf, quality.maf),
        hwe: hweBins(quality),
        autoHwe: hweBins(autoQuality),
      };

      return (values, focus) => {
        const hwe = testsHwe === 'always' || populations.labelled ? values.hwe : undefined;
        const rules = chooseRules(screened, { ...values, hwe });
        const failures = failuresOf(hwe === 'auto' ? autoQuality : quality, rules.thresholds);
        const { kept, failed } = countFailures(failures);
        const measure = ['geno', 'mind', 'missingBins'].includes(focus) ? 'missing' : 'maf';
        const histogram = focus.startsWith('hwe')
          ? hweView(bins[hwe === 'auto' ? 'autoHwe' : 'hwe'](failures), rules.thresholds.hwe)
          : distributionView(measure, edges[measure], bins[measure](failures), rules.thresholds);
        const losses = ['missing', 'MAF', 'HWE'].map((test, index) => `${test} -${grouped(failed[index])}`).join('   ');
        const passedOver = rules.untested.length > 0 ? `, not in ${firstFew(describeUntested(rules), 2)}` : '';
        return { kept, total: failures.length, detail: losses + passedOver, histogram, samples };
      };
    },
  };
}
