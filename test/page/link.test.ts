import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { figure } from '../../web/panels/cost-text.js';
import { DEFAULTS } from '../../web/setup/fields.js';
import { hashOf } from '../../web/setup/link.js';
import { PRESETS } from '../../web/setup/presets.js';
import { csvOf } from '../../web/worker/csv.js';
import { Run } from '../../web/worker/run.js';
import { never, opened, RELEASED_LINKS } from './support.js';

test.each(RELEASED_LINKS)('a released link opens its run: %#', async (released) => {
  const first = opened(released.address);
  const { setup, faults } = opened(hashOf(first));
  expect([first.faults, faults, setup]).toEqual([[], [], first.setup]);
  const { stations, averages } = new Run(setup).towards(released.slot, never).slot;
  expect(stations.map(({ ready }) => ready)).toEqual(released.ready);
  expect(averages.map(({ cost }) => figure(cost, 4))).toEqual(released.averages);
  const csv = await (await csvOf(setup, released.slot + 1)).text();
  expect(createHash('sha256').update(csv).digest('hex')).toBe(released.csvSha256);
});

test('a link brings back any example, seed, slot and view', () => {
  const links = fc.record({
    texts: fc
      .tuple(fc.constantFrom(...PRESETS), fc.string({ unit: 'grapheme', maxLength: 20 }))
      .map(([{ texts }, seed]) => ({ ...texts, seed: `s${seed}` })),
    slot: fc.nat(),
    view: fc.constantFrom(null, 0, 1),
  });
  fc.assert(
    fc.property(links, (link) => {
      expect(opened(hashOf(link))).toMatchObject({ ...link, faults: [], problems: {} });
    }),
    { seed: 1 },
  );
});

test('a link written by hand may name a policy as the command does', () => {
  const { setup } = opened('#stations=3&policy=threshold:7+cooldown:2%2Bchance:0.5&capacity=4;;9');
  expect(setup.policies[0]).toBe('threshold:7+cooldown:2+chance:0.5');
  expect(setup.scenario).toMatchObject({ stations: 3, initial: 0, capacity: [4, null, 9] });
});

test.each([
  ['stations=17', 'stations', /“17” is not on offer/],
  ['stations=3&arrival=0.1;0.2', 'arrival', /2 values for 3 stations/],
  ['stations=3&start0=1', 'start', /2 values for 3 stations/],
  ['arrival1=40', 'arrival', /^Station 1: .*write 0\.4/],
  ['arrival=poison:1', 'arrival', /poisson/],
  ['start=__proto__:1', 'start', /not a queue length/],
  ['start=1e9', 'start', /whole number/],
  [`start=${'0'.repeat(3000)}1`, 'start', /too long/],
  ['capacity=3', 'start', /above its capacity of 3/],
  ['capacity=-1', 'capacity', /whole number/],
  ['arrival=0.6&events=exclusive', 'events', /at most 1/],
  ['transferCost=free', 'transferCost', /"free"/],
  ['cost=cubic', 'cost', /Choose one/],
  ['policy=signalling', 'policy', /signaling/],
  ['arrival=poisson:0.3', 'policy', /Use bracket/],
  ['stations=4&rival=mean', 'rival', /two stations/],
  ['stations=4&policy=solved', 'policy', /two stations/],
  ['policy=solved&modifiers=cooldown:1', 'modifiers', /no modifiers/],
  ['rival=centralized+cooldown:1', 'rivalModifiers', /no modifiers/],
  ['modifiers=cooldown', 'modifiers', /cooldown:3/],
])('a wrong field is named, with its fix: %#', (keys, field, message) => {
  const { setup, problems } = opened(`#${keys}`);
  expect([setup, problems]).toEqual([null, { [field]: expect.stringMatching(message) }]);
});

test.each([
  ['slot=-1', /“-1” is not a slot/],
  ['slot=1e99', /“1e99” is not a slot/],
  ['slot=1,5', /“1,5” is not a slot/],
  ['slot=10000000000', /0 to 9,999,999,999/],
  ['show=2', /station “2”, but there is none/],
  ['arival=0.1', /no setting “arival”/],
  ['seed=1&seed=2', /“seed” twice/],
  ['v=3&arrival=0.1', /version “3”/],
])('the rest of a link is never dropped in silence: %s', (keys, message) => {
  expect(opened(`#${keys}`)).toMatchObject({
    texts: DEFAULTS,
    slot: 0,
    view: null,
    faults: [expect.stringMatching(message)],
  });
});
