import type { Outputs } from '../jobs/outputs.ts';
import type { Progress } from '../jobs/runner.ts';

const GIGABYTE = 1e9;
/** Tables of numbers shrink to about this share. */
const GZIP_SHARE = 0.25;

/**
 * Returns a function that is shown a run's progress, and says once of each large table that it will pass a gigabyte:
 * from its first rows, while there is time to stop.
 */
export function sizeForecaster(outputs: Outputs, tell: (message: string) => void): (progress: Progress) => void {
  const told = new Set<string>();
  let [stage, before] = ['', new Map<string, number>()];
  return (progress) => {
    if (progress.stage !== stage) [stage, before] = [progress.stage, new Map()];
    for (const [path, { bytes, advice }] of outputs.largeTables) {
      if (progress.fraction === 0 || !before.has(path)) before.set(path, bytes);
      const start = before.get(path) as number;
      if (bytes === start || told.has(path)) continue;
      const expected = (start + (bytes - start) / progress.fraction) * (outputs.gzip ? GZIP_SHARE : 1);
      if (expected <= GIGABYTE) continue;
      told.add(path);
      const ways = [!outputs.gzip && '--gzip makes it about a quarter of that.', advice].filter(Boolean);
      tell([`${path} will take about ${Number((expected / GIGABYTE).toPrecision(2))} GB.`, ...ways].join(' '));
    }
  };
}
