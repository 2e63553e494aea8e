// Composition and many stations as a strictly typed program uses them. It is compiled, not run.
import { map, pipe, take, type Observable } from 'rxjs';
import {
  atLeast,
  bernoulli,
  bracket,
  cooldown,
  hysteresis,
  live,
  modifier,
  policyNamed,
  privateRule,
  probe,
  rangeRule,
  replay,
  signaling,
  simulate,
  station,
  toController,
  withCommonKnowledge,
  type Controller,
  type Rule,
  type SlotRecord,
} from 'tacit-routing';

const busy = { arrival: 0.4, service: 0.5 };
const eager: Controller = () => map(({ ready }) => ready >= 2);
const ring: Controller<number> = ({ station, model }) =>
  map(
    ({ ready, previous }) =>
      ready >= 2 && previous?.to[station] === null && { to: (station + 1) % model.service.length },
  );

export const careful: Rule = pipe(atLeast(2), cooldown(3))(signaling());
export const calm: Controller = pipe(atLeast(2), cooldown(3))(eager);
export const inline = cooldown(1)(() => map(({ ready }) => ready >= 2));
export const noBounce = modifier({
  start: () => false,
  allows: (got) => !got,
  next: (_, { received }) => received > 0,
});
export const own = privateRule({
  start: () => 0,
  observe: (n, { arrival }) => Math.min(n + arrival, 3),
  chance: (n) => n / 3,
});

export const two: Observable<SlotRecord>[] = [
  simulate({ ...busy, policy: careful }),
  simulate({ ...busy, policy: cooldown(1)([eager, signaling()] as const) }),
  simulate({ ...busy, policy: noBounce([eager, hysteresis(4, 1)]) }),
  simulate({ ...busy, policy: cooldown(1)(policyNamed('signaling')) }),
  simulate({ ...busy, policy: inline, sources: { arrivals: bernoulli((t) => (t % 2) / 2) } }),
];

const eight = { ...busy, stations: 8 };
export const many: Observable<SlotRecord<number>>[] = [
  simulate({ ...eight, policy: eager }),
  simulate({ ...eight, policy: ring }),
  simulate({ ...eight, policy: cooldown(2)(ring) }),
  simulate({ ...eight, policy: toController(bracket()) }),
  simulate({ ...busy, stations: 3, policy: [eager, ring, own] }),
  simulate({
    ...busy,
    stations: 3,
    policy: ({ station }) => map(({ ready }) => ready > 2 && { to: (station + 1) % 3 }),
  }),
  simulate({
    ...busy,
    stations: 3,
    policy: probe(2),
    sources: { arrivals: [replay([1]), live([1]), bernoulli(0.1)] },
  }),
  simulate({
    arrival: { poisson: 0.4 },
    service: 0.5,
    policy: rangeRule((ranges) => ranges.map(({ lowest }) => lowest + 2), { guessed: true }),
  }),
];

const run = { ...eight, policy: bracket() };
export const told = simulate(run).pipe(
  take(3),
  withCommonKnowledge(run),
  map(({ to, ranges, queues }) => [to?.[7], ranges?.[7].lowest, queues[7]]),
);
export const alone = station({
  ...eight,
  station: 7,
  policy: eager,
  exchange: (messages$) => messages$,
}).pipe(map(({ sent }) => sent.to[7]));
