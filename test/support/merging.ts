import { readAll } from './read.ts';

const cells = (line) => line.trim().split(/\s+/);

/** A VCF from sample names and rows such as "rs1 1 100 A G 0/0 0|1". */
export function vcf(samples, rows) {
  const header = ['#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT', samples].flatMap(cells);
  const body = rows.map(cells).map(([id, chrom, pos, ref, alt, ...calls]) => {
    return [chrom, pos, id, ref, alt, '.', '.', '.', 'GT', ...calls];
  });
  return `##fileformat=VCFv4.2\n${[header, ...body].map((row) => row.join('\t')).join('\n')}\n`;
}

/** A PEAS table from the columns after Strand and rows such as "rs1 1 100 A/G + A H". */
export function peas(columns, rows) {
  const lines = [`SNPID Chrom Position AlleleState Strand ${columns}`, ...rows];
  return `${lines.map((line) => cells(line).join('\t')).join('\n')}\n`;
}

/** The rows of a VCF in the form that `vcf` takes. */
export function vcfRows(text) {
  const rows = text.split('\n').filter((line) => line !== '' && !line.startsWith('#'));
  return rows
    .map(cells)
    .map(([chrom, pos, id, ref, alt, , , , , ...calls]) => [id, chrom, pos, ref, alt, ...calls].join(' '));
}

export function statuses(space, prefix = 'out') {
  return space.table(`${prefix}.loci.tsv`).map(({ snp, status }) => `${snp} ${status}`);
}

export function said({ summary }) {
  return summary.map(({ label, text }) => `${label}: ${text}`);
}

/** Writes the files, given by name, and reads them as one data set. */
export function readJoined(space, files, values) {
  return readAll(
    Object.entries(files).map(([name, text]) => space.path(space.write(name, text))),
    values,
  );
}
