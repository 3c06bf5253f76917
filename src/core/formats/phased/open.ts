import { snpTableOpener } from '../snp-rows/source.ts';

export const openText = snpTableOpener('phased');
