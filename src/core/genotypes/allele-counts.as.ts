// @ts-nocheck: AssemblyScript
// For kernels that read a group's `AlleleCounts.table`. The columns are in allele-counts.layout.as.ts.

export function countAt(table: usize, snpCount: usize, column: usize, snp: usize): f64 {
  return <f64>load<i32>(table + ((column * snpCount + snp) << 2));
}
