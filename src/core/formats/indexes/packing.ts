import type { Packing } from '../vcf/write.ts';
import { bgzfPacking } from '../writing/bgzf.ts';
import { RowPlaces } from './places.ts';
import { IndexBuilder } from './write.ts';

/** BGZF, with an index beside it. */
export const indexedPacking: Packing = {
  ...bgzfPacking,
  rowPlaces: () => new RowPlaces(),
  indexBuilder: () => new IndexBuilder(),
};
