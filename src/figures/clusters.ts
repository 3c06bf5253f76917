/** An ancestry cluster has the colour of the population that has most of it, the same at every K. */
import { greatest, mean, rollup } from 'd3-array';
import { hcl, lab, rgb } from 'd3-color';
import type { BarsView, ClusterOwner, Swatch } from './model.ts';
import { colourAt } from './palette.ts';

/**
 * For each cluster, the population with the largest mean share of it over all K from 2. Where two clusters have one
 * such population, the lesser takes another that it leads in, or else a tint of the first.
 */
export function clusterOwners(views: readonly BarsView[]): (ClusterOwner | null)[] {
  const shares = views
    .filter(({ parts = [] }) => parts.length > 1)
    .map(({ bars }) =>
      rollup(
        bars,
        (members) => members[0].values.map((_, cluster) => mean(members, ({ values }) => values[cluster]) ?? 0),
        ({ group }) => group,
      ),
    );
  const populations = [...(shares[0]?.keys() ?? [])].filter((name) => typeof name === 'string');
  const clusters = [...(greatest(views, ({ parts = [] }) => parts.length)?.parts ?? []).keys()];
  const claims = clusters
    .flatMap((cluster) =>
      populations.map((population) => {
        const own = shares.map((ofK) => ofK.get(population) ?? []).filter((values) => cluster < values.length);
        const leads = own.some((values) => values[cluster] === Math.max(...values));
        return { cluster, population, leads, share: mean(own, (values) => values[cluster]) ?? 0 };
      }),
    )
    .sort((a, b) => b.share - a.share);
  const best = clusters.map((cluster) => claims.find((claim) => claim.cluster === cluster));
  const [owners, tints] = [new Map<number, string>(), new Map<string, number>()];
  for (const claim of claims) {
    if (owners.has(claim.cluster) || tints.has(claim.population) || !(claim.leads || best.includes(claim))) continue;
    owners.set(claim.cluster, claim.population);
    tints.set(claim.population, 0);
  }
  return best.map((claim, cluster) => {
    if (!claim) return null;
    const population = owners.get(cluster);
    if (population !== undefined) return { population, tint: 0 };
    const tint = (tints.get(claim.population) ?? 0) + 1;
    tints.set(claim.population, tint);
    return { population: claim.population, tint };
  });
}

/** Mixed with white and with black by turns, each time less. What is dark already only gets paler. */
function tinted(colour: string, tint: number): string {
  const { r, g, b } = rgb(colour);
  const [towards, step] = hcl(colour).l < 25 ? [255, 0.7 / tint] : [(tint % 2) * 255, 0.55 / Math.ceil(tint / 2)];
  const mixed = (channel: number): number => channel + (towards - channel) * step;
  return rgb(mixed(r), mixed(g), mixed(b)).formatHex();
}

/** In CIELAB. Closer colours cannot be told apart in thin bars, which have no symbol to help. */
const ALIKE = 25;
const SPARE_COLOURS = Array.from({ length: 30 }, (_, index) => colourAt(index));

function nearest(colour: string, others: readonly string[]): number {
  const { l, a, b } = lab(colour);
  return Math.min(...others.map((other) => lab(other)).map((to) => Math.hypot(l - to.l, a - to.a, b - to.b)));
}

/** A colour like an earlier cluster's gives way, best to one unlike any population's. Later clusters thus change none. */
function keptApart(colours: readonly string[], palette: readonly Swatch[]): string[] {
  const taken: string[] = [];
  const ofPopulations = palette.map(({ colour }) => colour);
  for (const colour of colours) {
    const free = [colour, ...SPARE_COLOURS].filter((each) => nearest(each, taken) >= ALIKE);
    const unused = free.find((each) => each === colour || nearest(each, [...ofPopulations, ...taken]) >= 1.4 * ALIKE);
    taken.push(unused ?? free[0] ?? (greatest(SPARE_COLOURS, (each) => nearest(each, taken)) as string));
  }
  return taken;
}

/** Where `palette` lacks an owner, as when the samples are grouped otherwise, the colours follow the clusters' places. */
export function clusterColours(
  { parts = [], owners }: Pick<BarsView, 'parts' | 'owners'>,
  palette: readonly Swatch[],
): string[] {
  const colours = parts.map((_, part) => {
    const { population, tint } = owners?.[part] ?? {};
    const colour = palette.find(({ name }) => name === population)?.colour;
    return colour && tint ? tinted(colour, tint) : colour;
  });
  return colours.every((colour) => colour !== undefined)
    ? keptApart(colours, palette)
    : parts.map((_, part) => colourAt(part));
}
