import { inFull, type Actions } from '../model/actions.js';
import type { Bit } from '../model/types.js';

/** A slot that has ended, as one station saw it. */
export interface Outcome {
  readonly station: number;
  /** Whether it really sent a job. */
  readonly sent: boolean;
  /** The jobs that were sent to it. */
  readonly received: number;
  /** What all stations did. */
  readonly actions: Actions<number>;
}

export function outcomeAt(station: number, sent: readonly Bit[]): Outcome {
  const actions = inFull(sent);
  return { station, sent: actions[station] === 1, received: actions.received[station], actions };
}
