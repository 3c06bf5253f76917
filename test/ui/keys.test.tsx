import { setTimeout } from 'node:timers/promises';
import { Text } from 'ink';
import { useState } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { directionOf, keyGroup, UP_DOWN } from '../../src/ui/keys/binding.ts';
import { keyDecoder } from '../../src/ui/keys/decoder.ts';
import { keysPage } from '../../src/ui/keys/table.ts';
import { useHeldKeys, useKeys } from '../../src/ui/keys/use-keys.tsx';
import { show } from './harness.tsx';

function decode(...pieces) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const keys = [];
  const receive = keyDecoder((key) => keys.push(key));
  for (const piece of pieces) typeof piece === 'number' ? vi.advanceTimersByTime(piece) : receive(piece);
  return keys;
}

test('a burst is split into its keys', () => {
  expect(decode('j\x1b[B\x1bOA\r\x7f é😀\x03\x1b[1;5C\x1b[6~').join(' ')).toBe(
    'j down up enter backspace space é 😀 ctrl-c right pagedown',
  );
});

test('an arrow cut at any byte is still one arrow', () => {
  expect(decode('\x1b', 100, '[B')).toEqual(['down']);
  expect(decode('\x1b[', 900, 'B')).toEqual(['down']);
  expect(decode('\x1b', 50, '[', 50, '5', 50, '~')).toEqual(['pageup']);
});

test('a lone escape is a key, and a very late half is not typed', () => {
  expect(decode('\x1b', 200)).toEqual(['escape']);
  expect(decode('\x1b', 600, '[B')).toEqual(['escape', 'down']);
  expect(decode('\x1b\x1b[Ax')).toEqual(['escape', 'up', 'x']);
});

test('an arrow whose second half waited while the process stood still is no escape', () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const keys = [];
  const receive = keyDecoder((key) => keys.push(key));
  receive('\x1b');
  vi.advanceTimersByTime(5000);
  receive('[B');
  expect(keys).toEqual(['down']);
});

test('unknown sequences and control characters type nothing', () => {
  expect(decode('\x1b[200~a\x1b[201~\x00\x1b[24~\x9b')).toEqual(['a']);
});

const GROUP = keyGroup('Counter', {
  move: { keys: UP_DOWN, hint: 'count', help: 'Count' },
  edit: { keys: ['/'], hint: 'type', help: 'Type' },
});

function Typing() {
  const [text, setText] = useState('');
  useKeys(GROUP, {}, { onText: (typed) => setText(text + typed) });
  return <Text>typed {text}</Text>;
}

function Counter() {
  const [count, setCount] = useState(0);
  const [typing, setTyping] = useState(false);
  useKeys(GROUP, { move: (key) => setCount(count + directionOf(key)), edit: () => setTyping(true) });
  return (
    <>
      <Text>count {count}</Text>
      {typing && <Typing />}
    </>
  );
}

test('each key of a burst meets the screen that the one before it left', async () => {
  const screen = show(<Counter />);
  await screen.press('jjj', 'up');
  expect(screen.lines()).toEqual(['count 2', '↑↓ count  / type']);
  await screen.press('/jk a', 'down');
  expect(screen.lines()).toEqual(['count 3', 'typed jk a', '↑↓ count']);
});

function Slow({ control }) {
  const [state, setState] = useState('reading');
  control.set = setState;
  useHeldKeys(state === 'reading', () => setState('left'));
  return state === 'reading' ? <Text>reading</Text> : <Counter />;
}

test('keys wait for a screen that is being read, and Esc drops them', async () => {
  const state = {};
  const screen = show(<Slow control={state} />);
  await screen.press();
  screen.type('jj');
  await setTimeout(20);
  state.set('read');
  await screen.see('count 2');

  state.set('reading');
  await screen.see('reading');
  screen.type('jj');
  await screen.press('escape', 'k');
  expect(screen.text()).toContain('count -1');
});

test('the page of keys is up to date; npm run docs rewrites it', async () => {
  await expect(keysPage()).toMatchFileSnapshot('../../docs/keys.md');
});
