/** Samples are compared with this many others at a time. */
export const TILE_SAMPLES = 64;
/** A sample's sums against a tile, a u16 each. */
export const TILE_SUMS_BYTES = TILE_SAMPLES * 2;
/** The kernel takes rows in eights. Rows of zeros score nothing. */
export const ROW_MULTIPLE = 8;

// What `describeMissing` found, a u32 each.

export const FOUND_LISTS = 0;
export const FOUND_MASK_ROWS = 1;
export const FOUND_COUNT = 2;
