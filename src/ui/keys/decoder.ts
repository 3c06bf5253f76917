import type { Key } from './binding.ts';

const ESCAPE = '\x1b';
/** How long a lone escape waits for the other half of an arrow, which a slow link can send apart. */
const ESCAPE_WAIT_MS = 150;
/** How long the rest of a sequence is still expected. */
const SEQUENCE_WAIT_MS = 1500;

const SEQUENCES: Record<string, Key> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  M: 'enter',
  P: 'f1',
  Z: 'shift-tab',
  '1~': 'home',
  '3~': 'delete',
  '4~': 'end',
  '5~': 'pageup',
  '6~': 'pagedown',
  '7~': 'home',
  '8~': 'end',
  '11~': 'f1',
};
const CHARACTERS: Record<string, Key> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  ' ': 'space',
  [ESCAPE]: 'escape',
};

// What follows the escape in a CSI or SS3 sequence (ECMA-48, 5.4).
const WHOLE_TAIL = /^(?:\[([0-?]*)[ -/]*|O)([@-~])/;
const UNFINISHED_TAIL = /^(?:\[[0-?]*[ -/]*|O)?$/;
const LATE_TAIL = /^(?:\[(?:[A-DFHZ]|\d~)|O[A-D]$)/;

function keyOfCharacter(character: string): Key | undefined {
  const code = character.codePointAt(0) as number;
  if (character in CHARACTERS) return CHARACTERS[character];
  if (code >= 1 && code <= 26) return `ctrl-${String.fromCharCode(code + 96)}`;
  return /\p{Cc}/u.test(character) ? undefined : character;
}

/** The character that a key types, if it types one. */
export function characterOf(key: Key): string | undefined {
  if (key === 'space') return ' ';
  return [...key].length === 1 ? key : undefined;
}

/** Turns what a terminal sends into single keys, however the link has joined or cut it. */
export function keyDecoder(emit: (key: Key) => void): (received: string) => void {
  let pending = '';
  let timer: NodeJS.Timeout | undefined;
  let lastLook: NodeJS.Immediate | undefined;
  let escapedAt = -Infinity;

  const giveUp = (): void => {
    const wasEscape = pending === ESCAPE;
    pending = '';
    if (!wasEscape) return;
    escapedAt = performance.now();
    emit('escape');
  };

  // After a stall Node runs timers before it reads input, so the other half may be there unread.
  const lookOnceMore = (): void => {
    lastLook = setImmediate(giveUp);
  };

  return (received) => {
    clearTimeout(timer);
    clearImmediate(lastLook);
    // A half that comes even later than the wait must still not be typed as text.
    const isLate = pending === '' && performance.now() - escapedAt < SEQUENCE_WAIT_MS && LATE_TAIL.test(received);
    escapedAt = -Infinity;
    pending = (isLate ? ESCAPE : pending) + received.replaceAll('\r\n', '\r');

    while (pending !== '') {
      const tail = pending[0] === ESCAPE ? pending.slice(1) : undefined;
      if (tail !== undefined && UNFINISHED_TAIL.test(tail)) {
        timer = setTimeout(lookOnceMore, tail === '' ? ESCAPE_WAIT_MS : SEQUENCE_WAIT_MS).unref();
        return;
      }
      const sequence = tail?.match(WHOLE_TAIL);
      const [character] = pending;
      const key = sequence
        ? SEQUENCES[sequence[2] === '~' ? `${Number.parseInt(sequence[1], 10)}~` : sequence[2]]
        : keyOfCharacter(character);
      pending = pending.slice(sequence ? sequence[0].length + 1 : character.length);
      if (key) emit(key);
    }
  };
}
