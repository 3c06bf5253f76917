import type { Binding, Key, KeyGroup } from './binding.ts';
import { characterOf, keyDecoder } from './decoder.ts';

export type Handlers<Action extends string> = Partial<Record<Action, ((key: Key) => void) | false>>;

export interface KeyOptions<Action extends string = string> {
  active?: boolean;
  /** Takes printable keys, before the bindings of this group or an outer one see them. */
  onText?(text: string): void;
  /** Narrows what counts as text, so that j and k still move in a field of digits. */
  accepts?: RegExp;
  /** Other words for the hint line than the table's; an empty one hides the hint. */
  hints?: Partial<Record<Action, string>>;
  /** Its keys come before all others, even before text. */
  first?: boolean;
  /**
   * What the keys are meant for is still being read. They wait for it, in their order. A key of this group or of a
   * `first` one that is pressed meanwhile is the way out: it acts at once, and those that waited are dropped.
   */
  holds?: boolean;
}

export interface Layer extends KeyOptions {
  group: KeyGroup;
  handlers: Handlers<string>;
}

export interface OfferedBinding extends Binding {
  group: string;
}

interface Taker {
  layer: Layer;
  run(key: Key): void;
  isText: boolean;
}

/** Hands keys, one at a time, to the innermost group that takes them. */
export class Keyboard {
  /** Takes text as the terminal sends it. */
  readonly receive = keyDecoder((key) => this.enqueue(key));
  /** Set by the provider, which calls `drawn` once a key's effect is in place. */
  afterKey: (() => void) | undefined;
  private readonly layers = new Map<number, Layer>();
  private readonly listeners = new Set<() => void>();
  private readonly queue: Key[] = [];
  private busy = true;
  private offered: OfferedBinding[] = [];

  get idle(): boolean {
    return !this.busy && this.queue.length === 0;
  }

  /** The bindings that work now, innermost first, each with only those of its keys that reach it. */
  readonly bindings = (): OfferedBinding[] => this.offered;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Layers with a higher `depth` are asked first. */
  setLayer(depth: number, layer: Layer | undefined): void {
    if (layer) this.layers.set(depth, layer);
    else this.layers.delete(depth);
    if (this.queue.length > 0) this.resume();
    const offered = this.ordered().flatMap((each) => this.offeredBy(each));
    if (JSON.stringify(offered) === JSON.stringify(this.offered)) return;
    this.offered = offered;
    for (const listener of this.listeners) listener();
  }

  /** Each key of a burst must meet the screen as the key before it left it. */
  drawn(): void {
    setImmediate(() => {
      this.busy = false;
      this.deliver();
    });
  }

  /** Drops the keys that wait, since the screen that they were meant for will not come. */
  forget(): void {
    this.queue.length = 0;
  }

  private get isHeld(): boolean {
    return [...this.layers.values()].some(({ holds }) => holds);
  }

  private isWayOut(key: Key): boolean {
    const layer = this.takerOf(key)?.layer;
    return layer?.holds === true || layer?.first === true;
  }

  /** Only after the effects of the screen that has just been drawn, through which its lists listen. */
  private resume(): void {
    if (this.busy || this.isHeld || !this.afterKey) return;
    this.busy = true;
    this.afterKey();
  }

  private enqueue(key: Key): void {
    if (this.isHeld && this.isWayOut(key)) this.forget();
    this.queue.push(key);
    queueMicrotask(() => this.deliver());
  }

  private deliver(): void {
    while (!this.busy && this.queue.length > 0) {
      if (this.isHeld && !this.isWayOut(this.queue[0])) return;
      let key = this.queue.shift() as Key;
      const taker = this.takerOf(key);
      if (!taker) continue;
      if (taker.isText) {
        // A pasted path is one edit, not a hundred.
        key = characterOf(key) as string;
        while (this.queue.length > 0 && this.takerOf(this.queue[0])?.run === taker.run) {
          key += characterOf(this.queue.shift() as Key);
        }
      }
      this.busy = true;
      taker.run(key);
      this.afterKey?.();
    }
  }

  private ordered(): Layer[] {
    const rank = ([depth, layer]: [number, Layer]): number => depth + (layer.first ? 2 ** 40 : 0);
    return [...this.layers].sort((a, b) => rank(b) - rank(a)).map(([, layer]) => layer);
  }

  private takerOf(key: Key): Taker | undefined {
    const character = characterOf(key);
    for (const layer of this.ordered()) {
      if (layer.onText && character !== undefined && (layer.accepts?.test(character) ?? true)) {
        return { layer, run: layer.onText, isText: true };
      }
      for (const [action, run] of Object.entries(layer.handlers)) {
        if (run && layer.group.bindings[action].keys.includes(key)) return { layer, run, isText: false };
      }
    }
    return undefined;
  }

  private offeredBy(layer: Layer): OfferedBinding[] {
    const { group, handlers, hints } = layer;
    return Object.entries(group.bindings).flatMap(([action, binding]) => {
      const keys = binding.keys.filter((key) => {
        const taker = handlers[action] && this.takerOf(key);
        return taker && taker.layer === layer && taker.run === handlers[action];
      });
      return keys.length > 0 ? [{ ...binding, keys, hint: hints?.[action] ?? binding.hint, group: group.title }] : [];
    });
  }
}
