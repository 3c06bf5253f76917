import { count, greatest, groups, median } from 'd3-array';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { MapView } from '../../figures/model.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import type { Mantel } from './analyse.ts';
import type { Paths } from './paths.ts';
import { NOUNS } from './places.ts';

export const PATHS_MAP: Output<{ by?: string }> = {
  ...figureOutput('mantel-paths', 'with --by, the paths on a map'),
  when: ({ by }) => by !== undefined,
};

/** A move matters beyond so many cells, if it is this share of the median distance too. */
const FAR = { cells: 3, share: 0.1 };

const inKm = (km: number): string => `${km < 10 ? Number(km.toPrecision(2)) : grouped(Math.round(km))} km`;

function checkPaths(context: ToolContext, { level, names, kmOf }: Mantel, { by, km, cellKm, movedKm }: Paths): void {
  const limit = Math.max(FAR.cells * cellKm, FAR.share * (median(km) ?? 0));
  const far = names.flatMap((name, at) => (movedKm[at] > limit ? `${name} (${inKm(movedKm[at])})` : []));
  if (far.length > 0) {
    context.check({
      code: 'moved-places',
      level: 'warning',
      seen: `${counted(far.length, NOUNS[level])} had to be moved far to reach ${by}: ${firstFew(far)}.`,
      effect: 'The paths start from there.',
      advice: 'Check the coordinates. Give rivers and small islands, which the paths do not know, with --land.',
    });
  }
  const cutOff = km.length - count(km);
  if (cutOff === 0) return;
  const reached = names.map((_, one) => names.filter((_, other) => !Number.isNaN(kmOf(one, other))).length);
  const hub = reached.indexOf(Math.max(...reached));
  const apart = names.filter((_, at) => Number.isNaN(kmOf(hub, at)));
  context.check({
    code: 'no-path',
    level: 'warning',
    title: 'Places without a path',
    seen: `No path by ${by} leads from ${names[hub]} to ${firstFew(apart)}, so the test leaves out ${counted(cutOff, 'pair')}.`,
    effect: `A passage under about ${inKm(cellKm / 2)} wide may be closed on this grid.`,
    advice: 'Where there is a way, measure it yourself and give --distances.',
  });
}

function pathsMap({ level, names, locations, dataset }: Mantel, { by, drawn, hasAllDrawn, own }: Paths): MapView {
  const labels = level === 'pop' ? names : sampleTable(dataset).labels();
  const marks = groups(names.keys(), (at) => JSON.stringify([locations[at], labels[at]]));
  const which = hasAllDrawn ? 'between all places' : 'that join all places; those of other pairs are not drawn';
  return {
    kind: 'map',
    id: 'mantel-paths',
    title: `Paths by ${by}`,
    caption: `The lines are the shortest paths ${which}.${own?.land ? '' : ' Made with Natural Earth.'}`,
    places: marks.map(([, [at]]) => ({
      name: names[at],
      ...locations[at],
      samples: 1,
      group: labels[at] ?? null,
      isNamed: level === 'pop',
    })),
    paths: drawn,
    own,
  };
}

export async function presentPaths(context: ToolContext, result: Mantel, paths: Paths): Promise<ToolResult> {
  const { by, cellKm, movedKm, own } = paths;
  const farthest = greatest(movedKm.keys(), (at) => movedKm[at]) as number;
  const [cell, moved] = [cellKm, movedKm[farthest]].map(inKm);
  context.say('Paths', `by ${by}, on cells of ${cell}; places moved by at most ${moved} (${result.names[farthest]})`);
  checkPaths(context, result, paths);
  const view = pathsMap(result, paths);
  await writeFigure(context, view);
  const coasts = own?.land ? '' : ', with coasts from Natural Earth (naturalearthdata.com)';
  const text = `Paths by ${by} were found by Dijkstra's algorithm on a grid of ${cell} with 16 neighbours${coasts}, after moving each place to the nearest ${by} (by at most ${moved}).`;
  return {
    facts: { by, cell_km: cellKm, moved_km: movedKm[farthest] },
    views: [view],
    methods: [{ text, citations: [] }],
  };
}
