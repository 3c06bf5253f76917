/** One SNP as an object, for code that meets few or is not in a hurry. Blocks hold `SnpColumns`. */
export interface Snp {
  /** Empty when the file gives none; `snpName` is what users see. */
  id: string;
  chrom: string;
  /** 0 when unknown. */
  pos: number;
  /** One upper-case character each, or empty when unknown. */
  allele1: string;
  allele2: string;
  /** Empty when the format declares none. */
  strand: '+' | '-' | '';
  /** REF, where that is neither allele. */
  reference?: string;
  /** The cells of the source's extra columns; read only for `withDetails`. */
  extra?: string[];
  /** The genetic position as a PLINK file spells it; read only for `withDetails`. */
  centimorgans?: string;
  /** The whole VCF line; read only for `withDetails`. */
  record?: Uint8Array;
  /** FILTER, for a SNP that has no VCF line; read only for `withDetails`. */
  filter?: string;
  metrics?: Partial<Record<Metric, number>>;
}

/** What a genotyping service measured: the share of repeated calls that agree, and the mean reads of each allele. */
export const METRICS = ['repeatability', 'depth1', 'depth2'] as const;
export type Metric = (typeof METRICS)[number];

export function snpName(snp: Snp): string {
  return snp.id || `${snp.chrom}:${snp.pos}`;
}

const COMPLEMENTS: Record<string, string> = { A: 'T', C: 'G', G: 'C', T: 'A' };

export function isBase(allele: string): boolean {
  return allele in COMPLEMENTS;
}

/** Anything but a base stays as it is. */
export function complement(allele: string): string {
  return COMPLEMENTS[allele] ?? allele;
}

const SNP_ALLELE_CODES = Uint8Array.from(
  { length: 128 },
  (_, code) => +/[1-9A-CE-HJ-Z]/.test(String.fromCharCode(code)),
);

/** Stands in a column for an allele that is more than one plain character. */
export const NOT_A_SNP_ALLELE = 42;

/** As a column holds it: the character's code, or 0 when unknown. */
export function alleleCode(allele: string): number {
  if (allele.length !== 1) return allele === '' ? 0 : NOT_A_SNP_ALLELE;
  const code = allele.charCodeAt(0);
  return code > 0 && code < 128 ? code : NOT_A_SNP_ALLELE;
}

export function characterOf(code: number): string {
  return code === 0 ? '' : String.fromCharCode(code);
}

export function isSnpAlleleCode(code: number): boolean {
  return code === 0 || SNP_ALLELE_CODES[code] === 1;
}

/** One letter or digit, or unknown. I and D are how chips name an indel's alleles. */
export function isSnpAllele(allele: string): boolean {
  if (allele.length !== 1) return allele === '';
  return SNP_ALLELE_CODES[allele.charCodeAt(0)] === 1;
}
