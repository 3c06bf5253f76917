import { max, min, sum } from 'd3-array';
import { aspectOf, atlas, type Point, withAspect } from '../../core/geography/plane.ts';
import { counted, rounded } from '../../core/text/phrases.ts';
import { clusterColours } from '../clusters.ts';
import { type Disc, describeKm, frameOf, positionsOf, pushedApart, scaleBarKm } from '../map-layout.ts';
import type { MapView } from '../model.ts';
import { groupsIn, legendOf, swatchAt, swatchOf } from '../palette.ts';
import { exactAxis, extent } from '../scales.ts';
import { typeset } from '../styled.ts';
import { baseMap, DEGREES_SIZE, degreeLabels, lines, locator, locatorDisc, type ToPage } from './base-map.ts';
import { levelOf, shade, withColourBar } from './colour-bar.ts';
import { colourEntry, symbolEntries, withLegend } from './legend.ts';
import { LabelPlaces, labelWidth, widestLabel } from './lettering.ts';
import { box, type Drawing, element, forMarkup, INK, label, moved, px, segment, stroke } from './markup.ts';
import { symbol } from './symbols.ts';

const [TOP, RIGHT, NAME_SIZE] = [6, 8, 10];
/** The height of a map, as a share of its width. */
const [FLATTEST, TALLEST] = [0.55, 1.05];
/** The share of a map that its marks may cover. */
const MOST_COVERED = 0.075;
/** More symbols than this stay where they are. Pies always give way. */
const MOST_PUSHED = 300;
const MOST_NAMED = 40;
/** A symbol's corners reach beyond its radius. */
const SYMBOL_REACH = 1.25;
const EDGE = { stroke: INK, 'stroke-width': 0.5 };

/** Area in proportion to the samples, but never too small to read. */
function radiusScale({ places, parts }: MapView, [width, height]: Point): (samples: number) => number {
  const most = max(places, ({ samples }) => samples) ?? 1;
  const largest = Math.min(parts ? 17 : 8, width * (parts ? 0.04 : 0.02));
  const radius = (samples: number): number => largest * Math.max(0.42, Math.sqrt(samples / Math.max(most, 3)));
  const covered = sum(places, ({ samples }) => Math.PI * radius(samples) ** 2) / (width * height);
  return (samples) => radius(samples) * Math.min(1, Math.sqrt(MOST_COVERED / covered));
}

function pie({ x, y, radius }: Disc, shares: readonly number[], colours: readonly string[]): string[] {
  const total = sum(shares);
  const rim = (share: number): string =>
    `${px(x + radius * Math.sin(2 * Math.PI * share))} ${px(y - radius * Math.cos(2 * Math.PI * share))}`;
  const main = shares.indexOf(Math.max(...shares));
  let end = 0;
  // The largest share is the disc beneath, so no slice is over a half, and none leaves a seam.
  const slices = shares.flatMap((share, part) => {
    const start = end;
    end += share / total;
    if (part === main || share * radius < 0.02) return [];
    const d = `M${px(x)} ${px(y)}L${rim(start)}A${px(radius)} ${px(radius)} 0 0 1 ${rim(end)}z`;
    return [element('path', { d, fill: colours[part] })];
  });
  const circle = { cx: x, cy: y, r: radius };
  return [
    element('circle', { ...circle, fill: colours[main] }),
    ...slices,
    element('circle', { ...circle, fill: 'none', ...EDGE }),
  ];
}

function marks(view: MapView, discs: readonly Disc[]): string[] {
  const [groups, colours] = [groupsIn(view), clusterColours(view, view.palette ?? [])];
  const range = extent(view.places.map(({ value }) => value ?? null));
  return view.places.map(({ name, samples, shares, value = null }, at) => {
    const { x, y, radius } = discs[at];
    const title = `${name}: ${counted(samples, 'sample')}${value === null ? '' : `, ${rounded(value)}`}`;
    const hovered = (parts: string[]): string =>
      element('g', {}, `<title>${forMarkup(title)}</title>${parts.join('')}`);
    if (view.parts && shares) return hovered(pie(discs[at], shares, colours));
    if (view.parts || view.valueLabel)
      return hovered([element('circle', { cx: x, cy: y, r: radius, fill: shade(levelOf(value, { range })), ...EDGE })]);
    const swatch = groups.names.length > 0 ? swatchOf(groups, groups.of[at]) : swatchAt('', 0);
    return symbol(swatch, [x, y], radius / SYMBOL_REACH, title);
  });
}

/** From each mark that has left its place, to a dot at that place. */
function leaders(places: readonly Disc[], discs: readonly Disc[]): string[] {
  const away = [...places.keys()].filter(
    (at) => Math.hypot(places[at].x - discs[at].x, places[at].y - discs[at].y) > discs[at].radius,
  );
  if (away.length === 0) return [];
  const threads = away.map((at) => {
    const [place, { x, y, radius }] = [places[at], discs[at]];
    const share = radius / Math.hypot(place.x - x, place.y - y);
    return segment(place.x, place.y, x + (place.x - x) * share, y + (place.y - y) * share);
  });
  const dots = away.map((at) => element('circle', { cx: places[at].x, cy: places[at].y, r: 0.9 }));
  return [stroke(threads.join(''), INK, 0.4), ...dots];
}

/** Each beside its mark, wherever there is room. */
function names({ places }: MapView, discs: readonly Disc[], [width, height]: Point): string[] {
  if (places.length > MOST_NAMED) return [];
  const taken = new LabelPlaces();
  return places.flatMap(({ name, isNamed }, at) => {
    if (!isNamed) return [];
    const { x, y, radius } = discs[at];
    const [half, rise] = [labelWidth(name, NAME_SIZE) / 2, NAME_SIZE / 2];
    const isClear = ([across, down]: number[]): boolean =>
      Math.abs(across - width / 2) < width / 2 - half - 2 &&
      Math.abs(down - height / 2) < height / 2 - rise - 2 &&
      discs.every(
        (disc) =>
          Math.hypot(Math.max(0, Math.abs(disc.x - across) - half), Math.max(0, Math.abs(disc.y - down) - rise)) >
          disc.radius,
      ) &&
      taken.take(across, down, 2 * half, 2 * rise + 1);
    const place = [0, 4, 6, 2, 7, 1, 5, 3]
      .map((eighth) => [Math.cos((eighth * Math.PI) / 4), Math.sin((eighth * Math.PI) / 4)])
      .map(([cos, sin]) => [
        x + cos * (radius + 2.5) + Math.round(cos) * half,
        y + sin * (radius + 2) + Math.round(sin) * rise,
      ])
      .find(isClear);
    return place ? [label(place[0], place[1], name, { anchor: 'middle', size: NAME_SIZE })] : [];
  });
}

function scaleBar(unitsPerKm: number, room: number, y: number): string[] {
  const km = scaleBarKm(room / unitsPerKm);
  const length = km * unitsPerKm;
  return [
    element('path', { d: box(0, y - 1.5, length, y + 1.5), fill: '#ffffff', ...EDGE }),
    element('path', { d: box(0, y - 1.5, length / 2, y + 1.5) }),
    label(length + 4, y, describeKm(km), { size: DEGREES_SIZE }),
  ];
}

/** The marks of the fewest and the most samples, leftwards from `right`. */
function sizeKey(counts: number[], radiusOf: (samples: number) => number, right: number, y: number): string[] {
  let x = right;
  return counts.flatMap((samples) => {
    const [text, r] = [typeset(`n = ${samples}`), radiusOf(samples)];
    const start = x - labelWidth(text, DEGREES_SIZE);
    x = start - 2 * r - 11;
    const circle = element('circle', { cx: start - r - 3, cy: y, r, fill: 'none', ...EDGE });
    return [circle, label(start, y, text, { size: DEGREES_SIZE })];
  });
}

function mapAt(view: MapView, width: number, taller: number): Drawing {
  const tight = frameOf(view);
  const { isWorld } = tight;
  const { graticuleOf, sceneryOf, detailOf, projectionOf, linesIn } = atlas();
  const mostLines = width < 450 ? 5 : 7;
  const parallels = graticuleOf(tight, mostLines).flatMap((line) => (line.isMeridian ? [] : line.label));
  const left = widestLabel([...parallels, '00°N'], DEGREES_SIZE) + 9;
  const across = width - left - RIGHT;
  const aspect = Math.max(FLATTEST, Math.min(TALLEST, aspectOf(tight))) + taller / across;
  const frame = isWorld ? tight : withAspect(tight, aspect);
  const room: Point = [across, across * aspectOf(frame)];
  const unitsPerKm = across / (frame.box[2] - frame.box[0]);
  const toPage: ToPage = ([x, y]) => [(x - frame.box[0]) * unitsPerKm, (y - frame.box[1]) * unitsPerKm];

  const [project, radiusOf] = [projectionOf(frame), radiusScale(view, room)];
  const points = positionsOf(view).map((position) => toPage(project(position) as Point));
  const places = points.map(([x, y], at) => ({ x, y, radius: radiusOf(view.places[at].samples) }));
  const paths = linesIn(frame, view.paths ?? []);
  const inset = isWorld ? [] : [locatorDisc(room, [...points, ...paths.flat().map(toPage)])];
  const discs = view.parts || places.length <= MOST_PUSHED ? pushedApart(places, room, inset) : places;
  const graticule = graticuleOf(frame, mostLines);
  const counts = [...new Set([max, min].map((end) => end(view.places, ({ samples }) => samples) as number))];
  const keyed = counts.length > 1 ? counts : [];
  const keyHeight = Math.max(isWorld ? 0 : 12, ...keyed.map((samples) => 2 * radiusOf(samples)));
  const keyLevel = room[1] + 18 + keyHeight / 2;
  const body = [
    ...baseMap(sceneryOf(frame, view, detailOf(tight)), graticule, toPage),
    lines(paths, toPage, '#b03a2e', 0.8),
    ...inset.flatMap((disc) => locator(frame, disc)),
    ...leaders(places, discs),
    ...marks(view, discs),
    ...names(view, [...discs, ...inset], room),
    ...(isWorld ? [] : scaleBar(unitsPerKm, across * 0.28, keyLevel)),
    ...sizeKey(keyed, radiusOf, across, keyLevel),
  ];
  const onSheet: ToPage = (point) => [toPage(point)[0] + left, toPage(point)[1] + TOP];
  return {
    width,
    height: TOP + keyLevel + keyHeight / 2 + 6,
    body: [moved(body, left, TOP), ...degreeLabels(frame, graticule, onSheet, width)],
  };
}

export function mapDrawing(view: MapView, fullWidth = 720, taller = 0): Drawing {
  const { parts, valueLabel, places } = view;
  if (valueLabel) {
    const axis = exactAxis(extent(places.map(({ value }) => value ?? null)), 5);
    return withColourBar(mapAt(view, fullWidth, taller), axis, valueLabel, fullWidth / 2);
  }
  const entries = parts
    ? clusterColours(view, view.palette ?? []).map((colour, part) => colourEntry(parts[part], colour))
    : symbolEntries(legendOf(groupsIn(view)));
  return withLegend(fullWidth, entries, (width) => mapAt(view, width, taller));
}
