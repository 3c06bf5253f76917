// npm run bench [-- NAME… --rounds N --json --baseline PROGRAM --prepare]: see docs/performance.md.
import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { FOLDER, inTurns, keyed, OUT, PEAS, THREADS } from './measure.mjs';
import { partsIn, prepare } from './parts.mjs';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: process.env.PEAS_BENCH_ROUNDS },
    json: { type: 'boolean' },
    baseline: { type: 'string' },
    prepare: { type: 'boolean' },
  },
});

/** Short runs vary more, and get more rounds unless their number was asked for. */
const rounds = (short) => Number(options.rounds ?? (short ? 9 : 3));

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const cellOf = (value) =>
  typeof value === 'number' && !Number.isInteger(value) ? value.toFixed(value < 0.1 ? 3 : 2) : value;

/** Returns a function that prints a row, given as an object by heading: as Markdown, or as a line of JSON. */
function table(name) {
  let started = false;
  return (row) => {
    if (options.json) return console.log(JSON.stringify({ table: name, ...row }));
    if (!started) {
      console.log();
      printRow(Object.keys(row));
      printRow(Object.keys(row).map(() => '---'));
    }
    started = true;
    printRow(Object.values(row).map(cellOf));
  };
}

function race(name, job) {
  const commands = { ours: job.ours, peer: job.peer };
  if (options.baseline)
    commands.baseline = keyed(job.ours, 'baseline').map((word) => (word === PEAS ? resolve(options.baseline) : word));
  const { ours, peer, baseline } = inTurns(commands, rounds(job.short));
  return {
    Name: name,
    Job: job.title,
    'Ours, s': ours.seconds,
    'Peer, s': peer.seconds,
    Ratio: ours.seconds / peer.seconds,
    'At most': job.target ?? '',
    ...(baseline && { 'Baseline, s': baseline.seconds }),
    'Our CPU, s': ours.cpuSeconds,
    'Ours, MB': Math.round(ours.megabytes),
    'Peer, MB': Math.round(peer.megabytes),
    'Agree on': job.check(),
  };
}

const [jobs, sections] = [await partsIn('jobs'), await partsIn('sections')];
const known = [...Object.keys(jobs), ...Object.keys(sections)];
const asked = positionals.length > 0 ? positionals : known;

if (options.prepare) await prepare(asked.flatMap((name) => jobs[name]?.inputs ?? (name in sections ? [] : name)));
else {
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no "${unknown}". Choose from: ${known.join(' ')}`);
  console.error(`${cpus()[0].model}, ${THREADS} of ${cpus().length} cores, Node ${process.version}; simulated data`);
  const row = table('jobs');
  for (const name of asked.filter((each) => each in jobs)) {
    await prepare(jobs[name].inputs);
    row(race(name, jobs[name]));
  }
  for (const name of asked)
    await sections[name]?.({ row: table(name), rounds, jobs, baseline: options.baseline && resolve(options.baseline) });
}
// A failure leaves the outputs, to be looked at.
rmSync(join(FOLDER, OUT), { recursive: true, force: true });
