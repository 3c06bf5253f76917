// @ts-nocheck: AssemblyScript
export const BIM_COLUMNS = 6;
export const CHROM = 0;
export const ID = 1;
export const CENTIMORGANS = 2;
export const POSITION = 3;
export const ALLELE2 = 4;
export const ALLELE1 = 5;
