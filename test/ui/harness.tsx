import { stripVTControlCharacters } from 'node:util';
import { Box } from 'ink';
import { render } from 'ink-testing-library';
import { expect, onTestFinished, vi } from 'vitest';
import { Keyboard } from '../../src/ui/keys/keyboard.ts';
import { KeyboardProvider } from '../../src/ui/keys/use-keys.tsx';
import { TerminalContext } from '../../src/ui/terminal.ts';
import { HintLine } from '../../src/ui/widgets/frame.tsx';

const SENT = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  home: '\x1b[H',
  end: '\x1b[F',
  pageup: '\x1b[5~',
  pagedown: '\x1b[6~',
  delete: '\x1b[3~',
  'shift-tab': '\x1b[Z',
  // An unknown sequence after the escape ends its wait at once.
  escape: '\x1b\x1b[0n',
  enter: '\r',
  tab: '\t',
  space: ' ',
  backspace: '\x7f',
};

const sent = (key) => SENT[key] ?? (/^ctrl-.$/.test(key) ? String.fromCharCode(key.charCodeAt(5) - 96) : key);
const PATIENCE = { timeout: 90_000, interval: 10 };

/** Draws an element with a keyboard and a terminal of at most 100 columns, and the hint line under it. */
export function show(element, { columns = 80, rows = 24, ascii = false, colour = false, hints = true } = {}) {
  const keyboard = new Keyboard();
  const tree = (size) => (
    <TerminalContext value={{ columns, rows, ascii, colour, ...size }}>
      <KeyboardProvider keyboard={keyboard}>
        <Box flexDirection="column">
          {element}
          {hints && <HintLine width={columns} />}
        </Box>
      </KeyboardProvider>
    </TerminalContext>
  );
  const { lastFrame, rerender, unmount } = render(tree());
  onTestFinished(unmount);
  const text = () => stripVTControlCharacters(lastFrame() ?? '');
  return {
    text,
    lines: () => text().split('\n'),
    resize: (size) => rerender(tree(size)),
    /** Sends keys, and does not wait for them. */
    type: (...keys) => keyboard.receive(keys.map(sent).join('')),
    /** Sends named keys and plain text in one burst, and waits until all have been handled. */
    async press(...keys) {
      keyboard.receive(keys.map(sent).join(''));
      await vi.waitUntil(() => keyboard.idle, { ...PATIENCE, interval: 2 });
    },
    /** Waits for a string or a pattern to be on the screen. */
    see: (wanted) => vi.waitFor(() => expect(text()).toMatch(wanted), PATIENCE),
  };
}
