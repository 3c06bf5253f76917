// A plane has one bit for each of a tile's samples, and a row for each SNP of a band.

export const TILE_SAMPLES = 128;
/** A multiple of 64 with which a plane fits the fastest cache. One row of zeros follows them. */
export const BAND_SNPS = 1984;
export const PLANE_BYTES = 31_760;
/** Room for the u16 offsets of all rows of a band, and for padding. */
export const LIST_BYTES = 4032;
/** A tile's counters have at least this many binary places. */
export const LEAST_PLACES = 9;
