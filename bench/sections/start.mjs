import { inTurns, PEAS } from '../measure.mjs';

export default {
  start({ row, rounds }) {
    const node = (...words) => [process.execPath, ...words];
    const commands = { node: node('-e', '0'), version: node(PEAS, '--version'), help: node(PEAS, 'stats', '--help') };
    const runs = inTurns(commands, 2 * rounds(true) + 1);
    row({
      '`node -e 0`, s': runs.node.seconds,
      '`peas --version`, s': runs.version.seconds,
      '`peas stats --help`, s': runs.help.seconds,
    });
  },
};
