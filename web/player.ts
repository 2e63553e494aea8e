// The playback controls, and the slot that they ask for.
import {
  animationFrames,
  BehaviorSubject,
  EMPTY,
  fromEvent,
  Observable,
  pairwise,
  Subject,
  switchMap,
} from 'rxjs';
import { byId, setText } from './dom.js';
import { inWorker } from './in-worker.js';
import { LAST_SLOT, notASlot, wholeIn } from './setup/link.js';
import type { Setup } from './setup/setup.js';
import type { History } from './slot.js';

/** The slots that an arrow key moves with Shift. */
const STRIDE = 10;

export class Player {
  readonly playing$ = new BehaviorSubject(false);
  /** The slot to show. */
  readonly goal$ = new BehaviorSubject(0);
  /** The slot that the run has come to, which on a long way is not yet the goal. */
  #reached = 0;
  #waiting = false;
  /** Whether the slot that the run reports next is to be the goal. */
  #stopping = false;

  constructor() {
    const on = (id: string, act: () => void): unknown =>
      fromEvent(byId(id), 'click').subscribe(act);
    on('restart', () => this.goTo(0));
    on('back', () => this.#move(-1));
    on('step', () => this.#move(1));
    on('play', () => this.#toggle());
    on('stop', () => (this.#stopping = true));
    fromEvent(byId('slot'), 'focus').subscribe(() => this.playing$.value && this.#toggle());
    fromEvent(byId('slot'), 'change').subscribe(() => this.#goToTyped());
    fromEvent<KeyboardEvent>(document, 'keydown').subscribe((event) => this.#press(event));

    let owed = 0;
    this.playing$.subscribe((playing) => setText('play', playing ? 'Pause' : 'Play'));
    this.playing$
      .pipe(switchMap((playing) => (playing ? animationFrames().pipe(pairwise()) : EMPTY)))
      .subscribe(([before, now]) => {
        // The time that a hidden tab slept, or that slow slots took, is not made up.
        const seconds = Math.min(now.elapsed - before.elapsed, 100) / 1000;
        owed = Math.min(owed + seconds * this.speed, 1 + this.speed / 10);
        if (owed < 1 || this.#waiting) return;
        this.goal$.next(Math.min(this.goal$.value + Math.floor(owed), LAST_SLOT));
        owed %= 1;
      });
  }

  /** In slots a second. */
  get speed(): number {
    return Number(byId<HTMLSelectElement>('speed').value);
  }

  goTo(slot: number): void {
    if (this.playing$.value) this.playing$.next(false);
    this.#stopping = false;
    this.goal$.next(Math.max(0, Math.min(slot, LAST_SLOT)));
  }

  /** Runs `setup`, and emits its history at each slot that is asked for. */
  histories(setup: Setup): Observable<History> {
    return new Observable((subscriber) => {
      const requests$ = new Subject<number>();
      const ask = (): void => {
        if (this.#waiting || this.#reached === this.goal$.value) return;
        this.#waiting = true;
        requests$.next(this.goal$.value);
      };
      const hear = (history: History): void => {
        [this.#reached, this.#waiting] = [history.slot.t, false];
        const goal = this.goal$.value;
        // A play goes as fast as its slots do, and falls no further behind.
        if (this.playing$.value || this.#stopping) this.goal$.next(this.#reached);
        this.#stopping = false;
        const isThere = this.#reached === this.goal$.value;
        const isFar = !isThere && Math.abs(goal - this.#reached) > STRIDE;
        byId('seeking').hidden = !isFar;
        const [now, end] = [this.#reached, goal].map((slot) => slot.toLocaleString('en'));
        if (isFar) setText('progress', `On the way to slot ${end}: now at ${now}.`);
        else subscriber.next(history);
        ask();
      };
      [this.#reached, this.#waiting] = [-1, false];
      subscriber.add(() => (byId('seeking').hidden = true));
      subscriber.add(
        inWorker('run', setup, requests$).subscribe({
          next: hear,
          error: (error: unknown) => subscriber.error(error),
        }),
      );
      return this.goal$.subscribe(ask);
    });
  }

  #move(slots: number): void {
    this.goTo(this.goal$.value + slots);
  }

  #toggle(): void {
    this.#stopping = this.playing$.value && this.#waiting;
    this.playing$.next(!this.playing$.value);
  }

  #goToTyped(): void {
    const input = byId<HTMLInputElement>('slot');
    const slot = wholeIn(input.value, LAST_SLOT);
    input.setCustomValidity(slot === null ? notASlot(input.value) : '');
    if (slot === null) input.reportValidity();
    else this.goTo(slot);
  }

  #press(event: KeyboardEvent): void {
    const { key, target, shiftKey } = event;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (byId<HTMLButtonElement>('play').disabled || target instanceof HTMLInputElement) return;
    const slots = shiftKey ? STRIDE : 1;
    if (key === 'ArrowRight') this.#move(slots);
    else if (key === 'ArrowLeft') this.#move(-slots);
    else if (key === ' ' && target === document.body) this.#toggle();
    else return;
    event.preventDefault();
  }
}
