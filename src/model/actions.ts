// Who sent to whom in a slot, which everyone learns.
import { afterActions } from './dynamics.js';
import {
  actionCode,
  ACTIONS,
  codeOfActions,
  type Bit,
  type Pair,
  type Targets,
  type Transfers,
} from './types.js';

/** The target of a station that sends nothing. */
export const KEEP = -1;

/** A slot's actions: 1 for each station that sent. The general form also says to whom. */
export type Actions<N extends number = 2> = [N] extends [2]
  ? Pair<Bit>
  : readonly Bit[] & Transfers;

/** The frozen actions of a slot in which each station sent to its item of `targets`. */
export function actionsOf(targets: ArrayLike<number>): Actions<number> {
  if (targets.length === 2) {
    return ACTIONS[actionCode(+(targets[0] !== KEEP), +(targets[1] !== KEEP))];
  }
  const sent: Bit[] = [];
  const to: (number | null)[] = [];
  const received = Array<number>(targets.length).fill(0);
  for (let station = 0; station < targets.length; station++) {
    const target = targets[station];
    sent.push(target === KEEP ? 0 : 1);
    to.push(target === KEEP ? null : target);
    if (target !== KEEP) received[target]++;
  }
  Object.defineProperty(sent, 'to', { value: Object.freeze(to) });
  Object.defineProperty(sent, 'received', { value: Object.freeze(received) });
  return Object.freeze(sent) as Actions<number>;
}

/** The general form of actions that may be a plain pair. */
export function inFull(sent: readonly Bit[]): Actions<number> {
  return sent.length === 2 ? ACTIONS[codeOfActions(sent as Pair<Bit>)] : (sent as Actions<number>);
}

/** Any station but `own`, drawn evenly. Where there is only one, nothing is drawn. */
export function anyOther(own: number, stations: number, random: () => number): number {
  const other = stations === 2 ? 0 : Math.floor(random() * (stations - 1));
  return other < own ? other : other + 1;
}

/** Whether `own` can send to `to`. */
export function isTarget(to: unknown, own: number, stations: number): to is number {
  return typeof to === 'number' && to >>> 0 === to && to < stations && to !== own;
}

/** What the actions add to a station's length, before the cut to capacity. */
export function gainOf(actions: Actions<number>, station: number): number {
  if (actions.length > 2) return afterActions(0, actions[station], actions.received[station]);
  const code = codeOfActions(actions as readonly Bit[] as Pair<Bit>);
  return afterActions(0, (code >> station) & 1, (code >> (1 - station)) & 1);
}

/** Adds `to` to a record, where the targets are not plain from who sent. */
export function withTargets<Record extends { readonly sent: Actions<number> }>(
  record: Record,
): Record & Targets {
  return record.sent.length > 2 ? Object.assign(record, { to: record.sent.to }) : record;
}
