// @ts-nocheck: AssemblyScript
// What may be found among texts, as bits.
/** White space, a control character, or anything beyond ASCII. */
export const ODD_CHARACTER = 1;
export const EMPTY_TEXT = 2;
/** A text starts with a sign from ! to /, or with = or @, as all do that a spreadsheet would run or unquote. */
export const LEADING_SIGN = 4;
