import { packBlock } from '../../core/formats/packed/file.ts';
import { defineScan } from './scan-task.ts';

/** Blocks as bytes, which cross threads faster than objects do and can go straight to a packed file. */
export default defineScan('pack', (_: Record<string, never>) => (block) => packBlock(block));
