/** The same three samples and three SNPs, for the tests of each format to spell in their own way. */
export const NAMES = ['Ann', 'Bob', 'Cy'];

/** What `rowsOf` gives for them, with the ID, place and alleles of each SNP as the format has them. */
export const withCalls = (...snps) => snps.map((snp, row) => `${snp} ${['012', '031', '001'][row]}`);

export const populationsOf = ({ populations }) => [...populations.ofSample].map((index) => populations.names[index]);

export const said = ({ summary }) => summary.map(({ text }) => text).join('\n');
