import type { Texts } from '../setup/fields.js';
import type { Setup } from '../setup/setup.js';
import type { History } from '../slot.js';
import type { Costs } from '../worker/costs.js';
import type { Solved } from '../worker/solved.js';

/** The station whose knowledge is shown; null shows everything. */
export type View = number | null;

/** All that the panels draw. */
export interface Frame {
  readonly texts: Texts;
  readonly setup: Setup;
  readonly solved?: Solved;
  readonly history: History;
  readonly costs: Costs;
  readonly view: View;
  /** The slots played a second; 0 in a pause. */
  readonly pace: number;
}

export function sees(view: View, station: number): boolean {
  return view === null || view === station;
}

export function bufferOf({ scenario }: Setup, station: number): number {
  const sizes = [scenario.capacity].flat();
  return sizes[station % sizes.length] ?? Infinity;
}

/** The name of a station's colour. Two have one each; of more, the one in view stands out. */
export function inkOf(station: number, stations: number, view: View): string {
  return (stations === 2 ? station === 1 : station === view) ? 'station1' : 'station0';
}
