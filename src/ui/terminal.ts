import { EventEmitter } from 'node:events';
import { createContext, useContext } from 'react';
import type { Abilities } from '../figures/text/line.ts';

export interface Terminal extends Abilities {
  columns: number;
  rows: number;
}

export const TerminalContext = createContext<Terminal>({ columns: 80, rows: 24, ascii: false, colour: true });

export function useTerminal(): Terminal {
  return useContext(TerminalContext);
}

const CSI = '\x1b[';
/** The other screen, no cursor, and no wrapping: a line that the terminal measures wider cannot shift the rest. */
const TAKE_OVER = `${CSI}?1049h${CSI}?25l${CSI}?7l${CSI}2J`;
const HAND_BACK = `${CSI}0m${CSI}?7h${CSI}?25h${CSI}?1049l`;

const CONTROL = /\p{Cc}(?:\[([\d;?]*)([A-Za-z]))?/gu;
const COLOUR_CODE = /^(3\d|4\d|9[0-7]|10[0-7])(;|$)/;

/** The last guard before the terminal: of all control sequences, only styles get through. */
function harmless(line: string, { ascii, colour }: Abilities): string {
  const styled = line.replace(CONTROL, (sequence, code: string, command: string) =>
    sequence.startsWith(CSI) && command === 'm' && (colour || !COLOUR_CODE.test(code)) ? sequence : '',
  );
  return ascii ? styled.replace(/\p{M}/gu, '').replace(/\P{ASCII}/gu, '?') : styled;
}

/**
 * Stands in for Ink's standard output, and sends the terminal only the lines that changed, each to its own row.
 * Ink 6.8's incremental mode moves the cursor relatively, so it drifts, and it clears the scrollback on a resize.
 */
export class Painter extends EventEmitter {
  private readonly terminal: NodeJS.WriteStream;
  private readonly abilities: Abilities;
  private frame: string[] = [];
  private painted: string[] = [];
  private open = false;

  constructor(terminal: NodeJS.WriteStream, abilities: Abilities) {
    super();
    this.terminal = terminal;
    this.abilities = abilities;
  }

  get columns(): number {
    return this.terminal.columns || 80;
  }

  takeOver(): void {
    this.open = true;
    this.terminal.write(TAKE_OVER);
    this.repaint();
  }

  handBack(): void {
    if (this.open) this.terminal.write(HAND_BACK);
    this.open = false;
  }

  /** For when the terminal no longer shows what was sent: after a resize, or another program's message. */
  repaint(): void {
    this.painted = [];
    this.paint();
  }

  /** Ink writes whole frames, each ending in a line feed. */
  write(output: string, written?: () => void): boolean {
    if (output.endsWith('\n')) {
      this.frame = output.split('\n').map((line) => harmless(line, this.abilities));
      this.paint();
    }
    written?.();
    return true;
  }

  private paint(): void {
    if (!this.open) return;
    const lines = Array.from({ length: this.terminal.rows || 24 }, (_, row) => this.frame[row] ?? '');
    const changes = lines.map((line, row) => (line === this.painted[row] ? '' : `${CSI}${row + 1}H${line}${CSI}K`));
    this.painted = lines;
    if (changes.some(Boolean)) this.terminal.write(changes.join(''));
  }
}

/** Stands in for Ink's standard input. Ink's own components get from it only the keys that we pass on. */
export class PassedKeys extends EventEmitter {
  readonly isTTY = true;
  private waiting: string | null = null;

  write(key: string): void {
    this.waiting = key;
    this.emit('readable');
  }

  read(): string | null {
    const key = this.waiting;
    this.waiting = null;
    return key;
  }

  // The real input is already set up; Ink calls these all the same.
  setRawMode(): void {}
  setEncoding(): void {}
  ref(): void {}
  unref(): void {}
}
