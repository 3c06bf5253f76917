/** Drawing m of n alleles without replacement, k of which are copies of one allele. */

const logFactorials = [0];

function logFactorial(n: number): number {
  while (logFactorials.length <= n)
    logFactorials.push(logFactorials[logFactorials.length - 1] + Math.log(logFactorials.length));
  return logFactorials[n];
}

function logChoose(n: number, k: number): number {
  return logFactorial(n) - logFactorial(k) - logFactorial(n - k);
}

/** C(k,i)·C(n−k,m−i)/C(n,m): the chance that the draw has i copies. */
export function chanceOfCopies(n: number, k: number, m: number, i: number): number {
  if (i > k || m - i > n - k) return 0;
  return Math.exp(logChoose(k, i) + logChoose(n - k, m - i) - logChoose(n, m));
}

/** The chance that the draw has both alleles. */
export function chanceOfBoth(n: number, k: number, m: number): number {
  return k === 0 || k === n || m < 2 ? 0 : 1 - chanceOfCopies(n, k, m, 0) - chanceOfCopies(n, k, m, m);
}
