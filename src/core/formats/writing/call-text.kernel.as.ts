// @ts-nocheck: AssemblyScript
// Calls as text.
import { CELL_BYTES, STYLE_BYTES } from './call-text.layout.as';

function putCell(target: usize, style: usize, state: u32): usize {
  const cell = load<u64>(style + state * CELL_BYTES);
  store<u64>(target, cell);
  return target + <usize>(cell >> 56);
}

/** Spells `count` calls in one style. `phase` may be 0. Returns the end of the text, and writes up to 8 bytes past it. */
export function spellAlike(calls: usize, phase: usize, count: u32, style: usize, target: usize): usize {
  const wholeBytes = count >> 2;
  for (let byte: u32 = 0; byte <= wholeBytes; byte++) {
    const codes: u32 = load<u8>(calls + byte);
    const phases: u32 = phase === 0 ? 0 : (<u32>load<u8>(phase + byte)) << 2;
    if (byte < wholeBytes) {
      target = inline.always(putCell(target, style, (codes & 3) | (phases & 12)));
      target = inline.always(putCell(target, style, ((codes >> 2) & 3) | ((phases >> 2) & 12)));
      target = inline.always(putCell(target, style, ((codes >> 4) & 3) | ((phases >> 4) & 12)));
      target = inline.always(putCell(target, style, (codes >> 6) | ((phases >> 6) & 12)));
    } else {
      for (let shift: u32 = 0; shift < (count & 3) << 1; shift += 2) {
        target = inline.always(putCell(target, style, ((codes >> shift) & 3) | ((phases >> shift) & 12)));
      }
    }
  }
  return target;
}

/** As `spellAlike`, with each call in the style of the palette that `styles` (u16) names for it. */
export function spellEach(calls: usize, phase: usize, count: u32, palette: usize, styles: usize, target: usize): usize {
  for (let first: u32 = 0; first < count; first += 16) {
    let codes = load<u32>(calls + (first >> 2));
    let phases: u32 = phase === 0 ? 0 : load<u32>(phase + (first >> 2));
    for (const end = styles + (min<u32>(16, count - first) << 1); styles < end; styles += 2) {
      const style = palette + <usize>load<u16>(styles) * STYLE_BYTES;
      target = inline.always(putCell(target, style, (codes & 3) | ((phases & 3) << 2)));
      codes >>= 2;
      phases >>= 2;
    }
  }
  return target;
}
