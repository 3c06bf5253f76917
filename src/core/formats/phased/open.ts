import { snpTableOpener } from '../table/open.ts';

export const openText = snpTableOpener('phased');
