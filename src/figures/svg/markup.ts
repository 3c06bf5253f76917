import { forTerminal } from '../../core/text/escape.ts';
import { plainText, runsOf } from '../styled.ts';

/** A figure's elements and the room they take, in units of 2/9 mm. It has no ids or style sheet, so many can share a page. */
export interface Drawing {
  width: number;
  height: number;
  body: string[];
  /** What its legend lists, and how to draw it without one, for a figure whose panels share theirs. */
  legend?: { names: string[]; without(width: number): Drawing };
}

export type Attributes = Record<string, string | number | undefined>;

export const INK = '#222222';
export const FONT_SIZE = 12;
/** Five points in print, the least that journals take. */
export const SMALLEST_FONT = 8;
export const DASHED = { 'stroke-dasharray': '5 3' };

/** Text for SVG and HTML, in an element or a quoted attribute. XML has no way to hold control characters. */
export function forMarkup(text: string): string {
  return forTerminal(plainText(text))
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '?')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function px(value: number): number {
  return Math.round(value * 10) / 10;
}

/** `content` is markup. */
export function element(tag: string, attributes: Attributes, content?: string): string {
  let opening = `<${tag}`;
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) opening += ` ${name}="${typeof value === 'number' ? px(value) : forMarkup(value)}"`;
  }
  return content === undefined ? `${opening}/>` : `${opening}>${content}</${tag}>`;
}

/** A shape that gives its name on hover. */
export function named(name: string, attributes: Attributes): string {
  return element('path', attributes, `<title>${forMarkup(name)}</title>`);
}

export function box(left: number, top: number, right: number, bottom: number): string {
  return `M${px(left)} ${px(bottom)}V${px(top)}H${px(right)}V${px(bottom)}z`;
}

export function moved(body: readonly string[], x: number, y: number): string {
  return element('g', { transform: `translate(${px(x)} ${px(y)})` }, body.join('\n'));
}

export interface LabelStyle {
  anchor?: 'middle' | 'end';
  size?: number;
  /** Degrees, clockwise. */
  turn?: number;
  fill?: string;
  bold?: boolean;
}

function lettering(text: string, size: number): string {
  const drop = size * 0.18;
  const spans = runsOf(text).map((run, at, all) => {
    const dy = drop * (Number(run.subscript) - Number(all[at - 1]?.subscript ?? false)) || undefined;
    const style = {
      dy,
      'font-style': run.italic ? 'italic' : undefined,
      'font-size': run.subscript ? size * 0.75 : undefined,
    };
    return dy || run.italic ? element('tspan', style, forMarkup(run.text)) : forMarkup(run.text);
  });
  return spans.join('');
}

/** Text whose middle height is at y. The shift is worked out here, since drawing programs ignore baseline settings. */
export function label(x: number, y: number, text: string, style: LabelStyle = {}): string {
  const attributes = {
    x,
    y: y + (style.size ?? FONT_SIZE) * 0.35,
    'text-anchor': style.anchor,
    'font-size': style.size,
    'font-weight': style.bold ? 'bold' : undefined,
    fill: style.fill,
    transform: style.turn ? `rotate(${px(style.turn)} ${px(x)} ${px(y)})` : undefined,
  };
  return element('text', attributes, lettering(text, style.size ?? FONT_SIZE));
}

export function stroke(d: string, colour = INK, width = 1, more: Attributes = {}): string {
  return element('path', { d, fill: 'none', stroke: colour, 'stroke-width': width, ...more });
}

export function segment(x1: number, y1: number, x2: number, y2: number): string {
  return `M${px(x1)} ${px(y1)}L${px(x2)} ${px(y2)}`;
}

/** Gathers path data by a key, such as a group, so that each key becomes one element. */
export function addPath(paths: Map<number, string>, key: number, data: string): void {
  paths.set(key, (paths.get(key) ?? '') + data);
}
