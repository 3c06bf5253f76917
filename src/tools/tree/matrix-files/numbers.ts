import type { CellCursor } from '../../../core/text/cells.ts';

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
const POINT = 46;

/** 1,234 is a thousand in one country and about one in another. */
export const AMBIGUOUS_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

function parseUnusual(cell: string): number {
  const text = (AMBIGUOUS_COMMA.test(cell) ? cell : cell.replace(',', '.')).replace('\u2212', '-');
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

/** The cursor's cell as a number, or NaN. A decimal comma is understood. */
export function numberIn(cursor: CellCursor): number {
  const { text, start, end } = cursor;
  // Up to 15 digits are exact as a whole number, so one division rounds as a full parser would.
  if (end - start > 15) return parseUnusual(cursor.string());
  let digits = 0;
  let point = -1;
  for (let at = start; at < end; at++) {
    const digit = text[at] - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (text[at] === POINT && point < 0) point = at;
    else return parseUnusual(cursor.string());
  }
  if (end - start === (point < 0 ? 0 : 1)) return Number.NaN;
  return point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1];
}
