import { binOf } from '../../core/histogram/bins.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { HistogramView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Preview } from '../../framework/tool.ts';
import { scan } from '../../jobs/data/scan.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import type { SnpQuality } from '../../steps/snp-statistics/kernel.ts';
import { distributionView, edgesOf } from './distributions.ts';
import type { Distribution } from './filter.task.ts';
import { countFailures, failuresOf } from './method.ts';
import type { FilterValues } from './parameters.ts';
import { dropSparseSamples } from './samples.ts';
import qualityTask from './snp-quality.task.ts';

const HWE_EDGES = Array.from({ length: 21 }, (_, step) => step / 2);
const NO_BIN = 0xffff;

function joined(parts: SnpQuality[], key: keyof SnpQuality, length: number): Float64Array {
  const values = new Float64Array(length);
  let filled = 0;
  for (const part of parts) {
    values.set(part[key], filled);
    filled += part[key].length;
  }
  return values;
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
      const dataset = await dropSparseSamples(context, await openDataset(context, gathered), gathered.mind);
      const { populations } = dataset;
      const parts: SnpQuality[] = [];
      const method = { populations, eachPop: gathered.eachPop, hweTest: gathered.hweTest };
      const { snpCount } = await scan(context, dataset, qualityTask, method, (part) => void parts.push(part), {
        label: 'Reading',
      });
      const [missing, maf, hweP] = (['missing', 'maf', 'hweP'] as const).map((key) => joined(parts, key, snpCount));
      parts.length = 0;
      const edges = edgesOf(gathered);
      const minusLogP = hweP.map((p) => -Math.log10(p));
      const bins = {
        missing: binned(edges.missing, missing),
        maf: binned(edges.maf, maf),
        hwe: binned(HWE_EDGES, minusLogP),
      };

      return (values, focus) => {
        const hwe = testsHwe === 'always' || populations.labelled ? values.hwe : undefined;
        const failures = failuresOf({ missing, maf, hweP }, { ...values, hwe });
        const { kept, failed } = countFailures(failures);
        const measure = ['geno', 'mind', 'missingBins'].includes(focus) ? 'missing' : 'maf';
        const histogram = focus.startsWith('hwe')
          ? hweView(bins.hwe(failures), hwe)
          : distributionView(measure, edges[measure], bins[measure](failures), values);
        const detail = ['missing', 'MAF', 'HWE'].map((test, index) => `${test} -${grouped(failed[index])}`).join('   ');
        return { kept, total: snpCount, detail, histogram };
      };
    },
  };
}
