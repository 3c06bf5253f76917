#!/usr/bin/env node
// Answers --version, or loads the command line from its bytecode: parsing it takes as long as starting Node.
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { version } from '../package.json';
import { restartUnderLimit } from './jobs/address-space.ts';

const OLDEST_NODE = 20;

function loadCommandLine(): typeof import('./cli/start.ts') {
  const filename = require.resolve('./cli.js');
  // Bytecode suits only the Node that built it. Any other parses the source.
  const bytecode = `${filename}.${process.version}-${process.platform}-${process.arch}`;
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  return new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext()(require, filename);
}

const words = process.argv.slice(2);

if (Number.parseInt(process.versions.node, 10) < OLDEST_NODE) {
  const advice = 'On a cluster, try "module avail nodejs"; or get it from nodejs.org or conda-forge, without root.';
  process.stderr.write(
    `peas: Node ${OLDEST_NODE} or later is needed, and this is Node ${process.versions.node}. ${advice}\n`,
  );
  process.exitCode = 1;
} else if (words.length === 1 && ['--version', '-V'].includes(words[0])) process.stdout.write(`${version}\n`);
else if (!restartUnderLimit()) void loadCommandLine().start(words);
