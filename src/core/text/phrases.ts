/** 1234567 as "1,234,567". Written out, since loading Intl costs more than a short run. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** To three digits, or as many more as it takes: only the whole is 100%. */
export function percent(fraction: number): string {
  let digits = 3;
  const shown = (): number => Number((fraction * 100).toPrecision(digits));
  while (shown() === 100 && Math.abs(fraction - 1) > 1e-12) digits++;
  return `${shown()}%`;
}

/** Shares of one whole. Where rounding would take their sum past 100%, they are rounded down. */
export function percentShares(shares: readonly number[]): string[] {
  const nearest = shares.map(percent);
  if (nearest.reduce((sum, text) => sum + Number.parseFloat(text), 0) <= 100 + 1e-9) return nearest;
  return shares.map((share) => percent(Math.floor(share * 1000 + 1e-9) / 1000));
}

/** "a, b and c" */
export function listed(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** A number for reading on screen; files get more digits. */
export function rounded(value: number | null, digits = 4): string {
  if (value === null || !Number.isFinite(value)) return 'NA';
  return Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(digits)));
}

const LONGEST_LIST = 100;

/** "a, b, c and 7 more". Of long names, fewer are shown. */
export function firstFew(names: readonly string[], most = 3): string {
  let count = Math.min(most, names.length);
  while (count > 1 && names.slice(0, count).join(', ').length > LONGEST_LIST) count--;
  const shown = names.slice(0, count).join(', ');
  return names.length > count ? `${shown} and ${grouped(names.length - count)} more` : shown;
}

/** Text from a file, in quotes and short enough for a message. */
export function quoted(text: string): string {
  return `"${(text.length > 40 ? `${text.slice(0, 37)}...` : text).replaceAll('\t', ' ')}"`;
}

/** "40 s", "12 min", "3 h" or "5 days" */
export function duration(milliseconds: number): string {
  const seconds = Math.max(0, Math.round(milliseconds / 1000));
  if (seconds < 90) return `${seconds} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}
