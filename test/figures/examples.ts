/** Made-up views of every kind, at any size. */
import { randomLcg, randomNormal } from 'd3-random';

const PEOPLES = ['Yoruba in Ibadan', 'Finnish in Finland', 'Han Chinese in Beijing', 'Peruvian in Lima, Peru'];

export const longNames = (count) => Array.from({ length: count }, (_, i) => `${PEOPLES[i % 4]} village ${i + 1}`);

/** Joins random neighbours within each population, and then the populations. */
export function treeView(populations, perPopulation = 1, support = true) {
  const random = randomLcg(0.5);
  const groups = populations.flatMap((name) => Array(perPopulation).fill(name));
  const names = perPopulation === 1 ? populations : groups.map((_, tip) => `NA${10000 + tip}`);
  const tree = { names, parents: names.map(() => -1), lengths: names.map(() => 0.04 + random() / 50), rooted: false };
  const join = (nodes, most, length) => {
    while (nodes.length > most) {
      const at = Math.floor(random() * (nodes.length - 1));
      for (const child of nodes.splice(at, 2, tree.parents.length)) tree.parents[child] = tree.parents.length;
      tree.parents.push(-1);
      tree.lengths.push(random() * length);
    }
    return nodes;
  };
  const tops = populations.flatMap((_, group) => {
    const tips = Array.from({ length: perPopulation }, (_, tip) => group * perPopulation + tip);
    const [top] = join(tips, 1, 0.002);
    tree.lengths[top] = 0.01 + random() / 50;
    return top;
  });
  for (const top of join(tops, 3, 0.02)) tree.parents[top] = tree.parents.length;
  tree.parents.push(-1);
  tree.lengths.push(0);
  const inner = (node) => node >= names.length && tree.parents[node] >= 0;
  if (support) tree.support = tree.parents.map((_, node) => (inner(node) ? Math.round(40 + 60 * random()) : null));
  const view = { kind: 'tree', id: 'fst.tree', title: 'Tree', lengthLabel: 'FST', tree };
  return perPopulation === 1 ? view : { ...view, id: 'asd.tree', groups };
}

export function heatMapView(populations, perPopulation = 1) {
  const groups = populations.flatMap((name) => Array(perPopulation).fill(name));
  const names = perPopulation === 1 ? populations : groups.map((_, sample) => `NA${10000 + sample}`);
  const place = (index) => Math.sqrt(Math.floor(index / perPopulation));
  const distance = (a, b) => (a === b ? 0 : 0.01 + Math.abs(place(a) - place(b)) / 30 + ((a * b) % 7) / 1000);
  const values = names.map((_, a) => names.map((_, b) => distance(a, b)));
  const view = { kind: 'heat-map', id: 'fst.matrix', title: 'FST', valueLabel: 'FST', names, values };
  return perPopulation === 1 ? view : { ...view, id: 'asd.matrix', groups };
}

export function scatterView(populations, perPopulation = 20) {
  const noise = randomNormal.source(randomLcg(0.3))(0, 0.006);
  const points = populations.flatMap((group, index) =>
    Array.from({ length: perPopulation }, (_, sample) => ({
      name: `${group} ${sample}`,
      group,
      coordinates: [1, 2, 3].map((axis) => Math.sin(index * axis * 1.3 + axis) / 10 / axis + noise()),
    })),
  );
  const axisLabels = ['Axis 1 (31%)', 'Axis 2 (9%)', 'Axis 3 (2%)'];
  return { kind: 'scatter', id: 'asd.pcoa', title: 'Principal coordinates', axisLabels, points };
}

export function curvesView(populations) {
  const series = populations.map((name, index) => ({
    name,
    points: Array.from({ length: 40 }, (_, bin) => [bin * 5 + 2.5, 0.03 + 0.5 / (1 + bin / (2 + index))]),
  }));
  return { kind: 'curves', id: 'decay', title: 'LD decay', xLabel: 'Distance (kb)', yLabel: 'Mean r²', series };
}

export function genomeView(names, windows = 200) {
  const random = randomLcg(0.7);
  const chromosomes = names.map((name) => ({
    name,
    points: Array.from({ length: windows }, (_, window) => [15e6 + window * 1e5, random() ** 6 * 0.5 + random() / 9]),
  }));
  return { kind: 'genome', id: 'scan', title: 'FST along the genome', yLabel: 'FST', chromosomes };
}

export function histogramView(xLabel = 'Minor allele frequency') {
  const counts = [30, 41, 90, 72, 60, 55, 81, 64, 58, 1];
  const edges = Array.from({ length: 11 }, (_, edge) => edge / 20);
  const kept = [0, 0, 80, 72, 60, 55, 60, 64, 58, 1];
  return { kind: 'histogram', id: 'maf', title: 'MAF', xLabel, yLabel: 'SNPs', edges, counts, kept, threshold: 0.1 };
}

export function tableView(populations) {
  const rows = populations.map((name, index) => [name, 90 + index, 0.35 / (index + 1), index === 1 ? null : -0.0125]);
  return { kind: 'table', id: 'diversity', title: 'Diversity', columns: ['pop', 'samples', 'obs_het', 'fis'], rows };
}

export function ancestryView(populations, perPopulation = 10) {
  const bars = populations.flatMap((group, index) =>
    Array.from({ length: 1 + Math.floor((perPopulation * ((index % 3) + 1)) / 2) }, (_, sample) => {
      const own = 1 / (1 + sample / perPopulation);
      const values = [0, 1, 2].map((part) => (part === index % 3 ? own : (1 - own) / 2));
      return { name: `${group} ${sample}`, group, values };
    }),
  );
  const parts = ['Cluster 1', 'Cluster 2', 'Cluster 3'];
  return { kind: 'bars', id: 'ancestry', title: 'Ancestry', xLabel: 'Samples', yLabel: 'Share', parts, bars };
}

export function barsView(names) {
  const bars = names.map((name, index) => ({ name, values: [12 / (index + 1)] }));
  return { kind: 'bars', id: 'scree', title: 'Variance', xLabel: 'Axis', yLabel: 'Share of variance (%)', bars };
}

export function intervalsView(names) {
  const rows = names.map((name, index) => {
    const value = Math.sin(index) / 100;
    return { name, value, low: value - 0.004, high: value + 0.004, significant: Math.abs(value) > 0.004 };
  });
  return { kind: 'intervals', id: 'f3', title: 'f3', xLabel: 'f3, with three standard errors', rows, reference: 0 };
}

export function runsView(populations, perPopulation = 10) {
  const random = randomLcg(0.2);
  const chromosomes = [1, 2, 3, 4, 5].map((number) => ({ name: `${number}`, from: 1, to: 9e7 - number * 1e7 }));
  const run = (_, chromosome) => {
    const from = Math.round(random() * 3e7);
    return [chromosome, from, from + Math.round(random() * 9e6)];
  };
  const rows = populations.flatMap((group) =>
    Array.from({ length: perPopulation }, (_, at) => ({ name: `${group} ${at}`, group, runs: chromosomes.map(run) })),
  );
  return { kind: 'runs', id: 'roh', title: 'Runs of homozygosity', chromosomes, rows };
}

export function gridView(names, size = 21) {
  const amount = (x, y) => (x + y === 0 || x + y >= size ? null : 900 / (1 + x + y + (x - y) ** 2) ** 1.5);
  const values = Array.from({ length: size }, (_, y) => Array.from({ length: size }, (_, x) => amount(x, y)));
  const labels = { xLabel: `Copies in ${names[0]}`, yLabel: `Copies in ${names[1]}`, valueLabel: 'SNPs' };
  return { kind: 'grid', id: 'joint', title: 'Joint spectrum', ...labels, values };
}

export function everyFigure(names, perPopulation = 10) {
  return [
    histogramView(names[0]),
    curvesView(names),
    heatMapView(names),
    heatMapView(names, Math.min(perPopulation, Math.floor(300 / names.length))),
    treeView(names),
    treeView(names, perPopulation),
    scatterView(names, perPopulation),
    genomeView(names),
    ancestryView(names, perPopulation),
    barsView(names),
    intervalsView(names),
    runsView(names, Math.min(perPopulation, 10)),
    gridView(names),
  ];
}

/** Nothing to draw, one value, or all values alike. */
export function degenerateFigures() {
  const flat = treeView(['A', 'B', 'C', 'D']);
  const ladder = Array.from({ length: 3000 }, (_, tip) => `t${tip}`);
  const parents = [
    ...ladder.map((_, tip) => 3000 + Math.max(0, tip - 1)),
    ...ladder.slice(2).map((_, at) => 3001 + at),
    -1,
  ];
  return [
    { ...histogramView(), counts: Array(10).fill(0), kept: undefined },
    { ...histogramView(), edges: [0, 0.01, 0.05, 0.5], counts: [1, 2e6, 3], kept: undefined, threshold: 2 },
    { ...histogramView(), edges: [...Array(501).keys()], counts: Array(500).fill(3), kept: undefined },
    curvesView([]),
    {
      ...curvesView([]),
      logX: true,
      series: [
        { name: 'A', points: [[5, 0]] },
        { name: 'B', points: [] },
      ],
    },
    heatMapView(['A']),
    {
      ...heatMapView(['A', 'B']),
      values: [
        [0, null],
        [null, 0],
      ],
    },
    { ...heatMapView(longNames(14)), values: Array(14).fill(Array(14).fill(null)) },
    { ...flat, tree: { ...flat.tree, lengths: flat.tree.lengths.map(() => 0) } },
    { ...flat, tree: { names: ladder, parents, lengths: parents.map(() => 1), rooted: true } },
    scatterView([]),
    { ...scatterView([]), points: [{ name: 'a', group: null, coordinates: [0, 0] }] },
    genomeView([]),
    genomeView(['1'], 1),
    barsView([]),
    { ...barsView([]), bars: [{ name: '1', values: [0] }] },
    intervalsView([]),
    { ...intervalsView([]), rows: [{ name: 'a', value: 0, low: null, high: null }] },
    runsView([]),
    gridView(['A', 'B'], 1),
  ];
}
