/** PDF and PNG from our own SVG. The build makes this a bundle of its own, which is loaded only to print. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { create as openFont } from 'fontkit';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { packagePath } from '../core/installation.ts';

export interface Sheet {
  svg: string;
  title: string;
  widthMm: number;
  heightMm: number;
}

const MM_PER_INCH = 25.4;
const bundled = (name: string): Buffer => readFileSync(packagePath('dist', name));
/** Arimo has the widths of Helvetica and Arial, for which the figures are laid out. */
const [REGULAR, BOLD, ITALIC] = ['Regular', 'Bold', 'Italic'].map((style) => bundled(`Arimo-${style}.ttf`));

/** The characters of a text that the font cannot draw. */
export function lackingCharacters(text: string): string[] {
  const font = openFont(REGULAR) as import('fontkit').Font;
  return [...new Set(text)].filter((each) => each > '~' && !font.hasGlyphForCodePoint(each.codePointAt(0) as number));
}

/** Vector shapes, with the font embedded. It bears no date, so the same figure gives the same bytes. */
export async function pdfOf({ svg, title, widthMm, heightMm }: Sheet): Promise<Uint8Array> {
  const [width, height] = [widthMm, heightMm].map((mm) => (mm / MM_PER_INCH) * 72);
  const info = { Title: title, Creator: 'PEAS Workbench', CreationDate: new Date(0) };
  // With no first font, PDFKit does not look for its own files, which are not in the bundle.
  const page = new PDFDocument({ size: [width, height], margin: 0, info, font: '' });
  page.registerFont('regular', REGULAR).registerFont('bold', BOLD).registerFont('italic', ITALIC);
  const fontCallback = (_: string, isBold: boolean, isItalic: boolean): string =>
    isItalic ? 'italic' : isBold ? 'bold' : 'regular';
  drawSvg(page, svg, 0, 0, { width, height, fontCallback });
  page.end();
  const pieces: Uint8Array[] = [];
  for await (const piece of page) pieces.push(piece as Uint8Array);
  return Buffer.concat(pieces);
}

/** Adds the pHYs chunk after the header, from which a journal's system reads the size in print. */
function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const headerEnd = 33;
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write('pHYs', 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round((dpi / MM_PER_INCH) * 1000), at);
  chunk[16] = 1;
  // gzip's trailer has the same checksum, for which early versions of Node 20 have no function.
  chunk.writeUInt32BE(gzipSync(chunk.subarray(4, 17)).subarray(-8).readUInt32LE(), 17);
  return Buffer.concat([png.subarray(0, headerEnd), chunk, png.subarray(headerEnd)]);
}

let rendererReady: Promise<void> | undefined;

export async function pngOf({ svg, widthMm }: Sheet, dpi: number): Promise<Uint8Array> {
  rendererReady ??= initWasm(bundled('resvg.wasm'));
  await rendererReady;
  const renderer = new Resvg(svg, {
    fitTo: { mode: 'width', value: Math.round((widthMm / MM_PER_INCH) * dpi) },
    font: { fontBuffers: [REGULAR, BOLD, ITALIC], defaultFontFamily: 'Arimo' },
    background: '#ffffff',
    dpi: 96,
  });
  const image = renderer.render();
  try {
    return withResolution(image.asPng(), dpi);
  } finally {
    image.free();
    renderer.free();
  }
}
