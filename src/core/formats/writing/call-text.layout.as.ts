// @ts-nocheck: AssemblyScript
/** A cell is up to seven characters and then their count. */
export const CELL_BYTES = 8;
/** A style has a cell for each call + 4 * phase code. */
export const STYLE_BYTES = 16 * CELL_BYTES;
