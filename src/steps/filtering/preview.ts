import { max } from 'd3-array';
import { binEdges, binOf } from '../../core/histogram/bins.ts';
import { firstFew, grouped } from '../../core/text/phrases.ts';
import type { HistogramView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Preview } from '../../framework/tool.ts';
import { appliedTests, chooseRules, measureForFilters } from './analyse.ts';
import { allFailures, measureSnps, type SnpMeasures } from './measures.ts';
import { countPatterns, type Distribution, type Test, type Thresholds } from './method.ts';
import { PARALOG } from './paralogs.ts';
import { edgesOf, type FilterValues } from './parameters.ts';
import { describeUntested, distributionView, openForFilters } from './present.ts';
import { countByPopulation, screenSamples } from './samples.ts';

const NO_BIN = 0xffff;
const NAMES: Partial<Record<Test, string>> = { maf: 'MAF', hwe: 'HWE', mac: 'MAC' };

/** A field's histogram, other than the two that a run draws too. The last bin takes all that lies beyond it. */
interface Chart {
  xLabel: string;
  values: Float64Array;
  edges: number[];
  limit(thresholds: Thresholds): number | undefined;
}

function chartOf(focus: string, { quality, sex, loci, autoDepth }: SnpMeasures): Chart | undefined {
  const { hweP, mac, het, depth, repeat } = quality;
  const upTo = (most: number, width = most / 20): number[] => binEdges([width], most);
  const logOf = (ps: Float64Array): Float64Array => ps.map((p) => -Math.log10(p));
  if (focus.startsWith('hwe'))
    return {
      xLabel: '-log10 p',
      values: logOf(hweP),
      edges: upTo(10),
      limit: ({ hwe }) => (hwe ? -Math.log10(hwe) : undefined),
    };
  if (focus === 'mac' && mac)
    return { xLabel: 'Copies of the minor allele', values: mac, edges: upTo(20), limit: (limits) => limits.mac };
  if ((focus === 'maxHet' || focus === 'paralogs') && het) {
    const limit = ({ maxHet, paralogs }: Thresholds) => (focus === 'paralogs' && paralogs ? PARALOG.het : maxHet);
    return { xLabel: 'Share of calls heterozygous', values: het, edges: upTo(1), limit };
  }
  if (focus === 'maxDepth' && depth && autoDepth)
    return {
      xLabel: 'Mean depth',
      values: depth,
      edges: upTo(20 * Math.ceil(autoDepth / 10)),
      limit: ({ maxDepth }) => maxDepth,
    };
  if (focus === 'minRepeat' && repeat && max(repeat))
    return {
      xLabel: 'Reproducibility',
      values: repeat,
      edges: upTo(0.1).map((edge) => 0.9 + edge),
      limit: ({ minRepeat }) => minRepeat,
    };
  if (focus === 'sexLinked' && sex) {
    const { pCalled, pHet } = sex.tests;
    const values = logOf(pCalled.map((p, snp) => Math.min(p, pHet[snp])));
    return { xLabel: '-log10 p, females against males', values, edges: upTo(10), limit: () => undefined };
  }
  if (focus !== 'onePerLocus' || !loci) return undefined;
  const sizes = new Int32Array(loci.count);
  for (const locus of loci.ofSnp) sizes[locus]++;
  const values = Float64Array.from(loci.ofSnp, (locus) => sizes[locus]);
  return { xLabel: "SNPs on a SNP's locus", values, edges: upTo(11, 1).slice(1), limit: () => undefined };
}

/** Finds each SNP's bin once, so that a key costs only one pass of additions. */
function binned(edges: number[], values: Float64Array): (failures: Uint16Array) => Distribution {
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

type Drawer = (failures: Uint16Array, thresholds: Thresholds) => HistogramView;

function drawerOf(focus: string, measures: SnpMeasures, values: FilterValues): Drawer {
  const chart = chartOf(focus, measures);
  if (!chart) {
    const measure = ['geno', 'mind', 'missingBins', 'snpsFirst'].includes(focus) ? 'missing' : 'maf';
    const edges = edgesOf(values)[measure];
    const count = binned(edges, measures.quality[measure]);
    return (failures, thresholds) => distributionView(measure, edges, count(failures), thresholds);
  }
  const { xLabel, edges } = chart;
  const count = binned(edges, chart.values);
  return (failures, thresholds) => {
    const [{ before, after }, limit] = [count(failures), chart.limit(thresholds)];
    const threshold = limit && Math.max(edges[0], Math.min(limit, edges[edges.length - 1]));
    return {
      kind: 'histogram',
      id: `filter.${focus}`,
      title: xLabel,
      xLabel,
      yLabel: 'SNPs',
      edges,
      counts: before,
      kept: after,
      threshold,
    };
  };
}

/** `testsHwe` says whether the tool applies --hwe to data without population labels too. */
export function filterPreview(testsHwe: 'always' | 'if labelled'): Preview<FilterValues & InputValues> {
  return {
    dependsOn: ({ mind, eachPop, hweTest, missingBins, mafBins, snpsFirst, geno, paralogs, sexLinked, ...rest }) => [
      [mind, eachPop, hweTest, missingBins, mafBins, snpsFirst && [geno], paralogs, sexLinked],
      [rest.maxDepth, rest.minRepeat, rest.onePerLocus].map((value) => value !== undefined),
    ],
    async gather(context, gathered) {
      // The statistics serve every threshold, auto included.
      const auto = {
        ...gathered,
        maf: 'auto',
        hwe: 'auto',
        geno: gathered.snpsFirst ? gathered.geno : undefined,
      } as const;
      const screened = await screenSamples(context, await openForFilters(context, gathered), auto);
      const { populations } = screened.dataset;
      const method = { populations, eachPop: gathered.eachPop, hweTest: gathered.hweTest, findsLocal: false };
      const finds = { findsLocal: true, findsCounts: true, findsReads: true, tested: [...populations.names.keys()] };
      const all = await measureForFilters(context, screened, gathered, { ...method, ...finds });
      const { tested, untested } = chooseRules(screened, auto);
      const some =
        untested.length > 0
          ? await measureSnps(context, screened.dataset, { ...method, tested }, { label: 'Testing HWE' })
          : all;
      const ofAuto = { ...all, quality: { ...all.quality, hweP: some.quality.hweP } };
      const samples = countByPopulation(screened);
      const drawers = new Map<string, Drawer>();

      return (values, focus) => {
        const hwe = testsHwe === 'always' || populations.labelled ? values.hwe : undefined;
        const measures = hwe === 'auto' ? ofAuto : all;
        const rules = chooseRules(screened, { ...values, hwe }, all.autoDepth);
        const failures = allFailures(measures, rules.thresholds);
        const patterns = countPatterns(failures);
        const key = `${focus} ${hwe === 'auto'}`;
        const draw = drawers.get(key) ?? drawerOf(focus, measures, gathered);
        drawers.set(key, draw);
        const losses = appliedTests(patterns, values, rules).map(
          ({ reason, dropped }) => `${NAMES[reason] ?? reason} -${grouped(dropped)}`,
        );
        const passedOver = rules.untested.length > 0 ? `HWE not in ${firstFew(describeUntested(rules), 2)}` : [];
        const detail = losses.concat(passedOver).join('   ');
        return {
          kept: patterns[0],
          total: failures.length,
          detail,
          histogram: draw(failures, rules.thresholds),
          samples,
        };
      };
    },
  };
}
