import type { Swatch } from '../model.ts';
import { type Attributes, element, named, px } from './markup.ts';

export type Place = [x: number, y: number];
type Outline = (radius: number) => string;

function polygon(corners: Place[], degrees = 0): Outline {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const turned = corners.map(([x, y]) => [x * cos - y * sin, x * sin + y * cos]);
  return (radius) => {
    const steps = turned.map(([x, y], index) => {
      const [fromX, fromY] = turned[index - 1] ?? [0, 0];
      return `${px(px(x * radius) - px(fromX * radius))} ${px(px(y * radius) - px(fromY * radius))}`;
    });
    return `m${steps.join(' ')}z`;
  };
}

/** Corners evenly around the middle, from the top, at these distances in turn. */
function around(count: number, ...distances: number[]): Place[] {
  return Array.from({ length: count }, (_, corner): Place => {
    const [angle, distance] = [(2 * Math.PI * corner) / count, distances[corner % distances.length]];
    return [distance * Math.sin(angle), -distance * Math.cos(angle)];
  });
}

const circle: Outline = (r) =>
  `m${px(-r)} 0a${px(r)} ${px(r)} 0 1 0 ${2 * px(r)} 0a${px(r)} ${px(r)} 0 1 0 ${-2 * px(r)} 0z`;
const [TRIANGLE, DIAMOND, SPARK] = [around(3, 1.3), around(4, 1.25), around(8, 1.5, 0.55)];

const OUTLINES = [
  circle,
  polygon(TRIANGLE),
  polygon(DIAMOND, 45),
  polygon(DIAMOND),
  polygon(TRIANGLE, 180),
  polygon(around(10, 1.45, 0.65)),
  polygon(SPARK),
  polygon(SPARK, 45),
  polygon(TRIANGLE, 90),
  polygon(TRIANGLE, 270),
];
/** Each outline is solid, then open, then open with a dot: thirty symbols. */
const [SOLID, DOTTED, FILLINGS] = [0, 2, 3];

function symbolAt({ colour, shape }: Swatch, [x, y]: Place, radius: number): Attributes {
  const filling = Math.floor(shape / OUTLINES.length) % FILLINGS;
  const start = `M${px(x)} ${px(y)}`;
  const dot = filling === DOTTED ? start + circle(radius * 0.15) : '';
  return {
    d: start + OUTLINES[shape % OUTLINES.length](radius) + dot,
    // An open symbol is filled with nearly clear white, so that the pointer finds its inside.
    fill: filling === SOLID ? colour : '#ffffff',
    'fill-opacity': filling === SOLID ? '0.75' : '0.01',
    stroke: colour,
    'stroke-width': radius * (filling === SOLID ? 0.2 : 0.32),
  };
}

export function symbol(swatch: Swatch, place: Place, radius: number, name?: string): string {
  const attributes = symbolAt(swatch, place, radius);
  return name === undefined ? element('path', attributes) : named(name, attributes);
}

/** What the pointer shows for a sample. */
export function sampleName(name: string, population: string | null | undefined): string {
  return population && population !== name ? `${name} (${population})` : name;
}
