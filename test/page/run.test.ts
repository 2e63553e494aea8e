import { describe, expect, test } from 'vitest';
import { figureTexts } from '../../web/panels/cost-text.js';
import { chancesText, isHeldBack, ruleText, stationText } from '../../web/panels/story.js';
import { costsOf } from '../../web/worker/costs.js';
import { Run } from '../../web/worker/run.js';
import { never, opened, slotsAt } from './support.js';

test('a slot is the same by any way to it, near or far, forward or back', () => {
  const address = '#stations=3&start=0;9;2&policy=threshold:2+chance:0.9&capacity=9';
  const straight = slotsAt(address, 1300);
  const run = new Run(opened(address).setup);
  for (const t of [1299, 1298, 859, 858, 857, 0, 499, 500, 30, 1299]) {
    const { slot, recent, costs } = run.towards(t, never);
    expect(slot).toEqual(straight[t]);
    expect(JSON.stringify(recent)).toBe(JSON.stringify(straight.slice(Math.max(0, t - 59), t + 1)));
    expect(costs.length).toBeLessThanOrEqual(600);
    expect(costs.map(({ averages }) => averages[0])).toEqual(
      costs.map((point) => straight[point.t].averages[0].cost),
    );
    expect(t - costs.at(-1).t).toBeOneOf([0, 1, 2, 3]);
  }
});

test('a run that is late says how far it came', () => {
  const run = new Run(opened('#').setup);
  expect([0, 1, 2].map(() => run.towards(1e9, () => true).slot.t)).toEqual([0, 1, 2]);
});

describe.each(['start=0;20', 'stations=5&start=0;9;3;0;6'])('with %s', (system) => {
  test.each([
    ['at-least:3', ({ ready }) => ready < 3],
    ['cooldown:2', (_, sentAgo) => sentAgo(2) > 0],
    ['budget:2:7', (_, sentAgo) => sentAgo(6) >= 2],
    ['periodic:3', (_, __, t) => t % 3 !== 0],
    ['chance:0.5', () => false],
  ])('%s is blamed exactly when it forbids a job', (term, forbids) => {
    const slots = slotsAt(`#${system}&arrival=0.3&modifiers=${term}`, 120);
    let held = 0;
    for (const slot of slots) {
      const { t, stations } = slot;
      stations.forEach((station, at) => {
        const sentAgo = (span) =>
          slots.slice(Math.max(0, t - span), t).filter((s) => s.stations[at].to !== null).length;
        const isBarred = station.ready > 0 && forbids(station, sentAgo, t);
        expect(station.barredBy).toEqual(isBarred ? [term] : []);

        // Signaling's own threshold is the middle of the lengths that a group can have.
        const partner = stations[station.known.target];
        const group = [station, partner, stations[partner.known.target]].map(({ known }) => known);
        const lowest = Math.min(...group.map((known) => known.lowest));
        const highest = Math.max(...group.map((known) => known.highest));
        expect(station.known.unmodified).toBe(Math.max(1, Math.ceil((lowest + highest) / 2)));

        if (!isHeldBack(station)) return;
        held++;
        expect(stationText(`signaling+${term}`, slot, at, true)).toContain(
          `held back by ${term.startsWith('chance') ? 'its coin' : term}.`,
        );
      });
    }
    expect(held).toBeGreaterThan(0);
  });
});

test.each([
  'policy=mean',
  'policy=bracket&arrival=poisson:0.4',
  'policy=never&arrival=0.9',
  'arrival=0:0.8,3:0.2&start=0&capacity=4',
  'stations=16&policy=threshold:2&modifiers=chance:0.5',
])('what is said to be learned is true, and beliefs add up: %s', (keys) => {
  const [name] = opened(`#${keys}`).setup.policies;
  for (const slot of slotsAt(`#${keys}`, 150)) {
    slot.stations.forEach(({ ready, known }, at) => {
      const lesson = /that it has (.*)\.$/.exec(stationText(name, slot, at, false))?.[1];
      const ranges = lesson?.split(', or ').map((range) => range.replace('more', 'Infinity'));
      const holds = (range) => {
        const [low, high = low] = range.split(/ to | or /).map(Number);
        return low <= ready && ready <= high;
      };
      if (ranges) expect(ranges.filter(holds)).toHaveLength(1);
      expect(known.belief.chances.reduce((sum, chance) => sum + chance)).toBeCloseTo(1, 3);
      expect(known.belief.chances.length).toBeLessThanOrEqual(49);
    });
  }
});

test('the first slot reads as the model has it', () => {
  const [slot] = slotsAt('#', 1);
  expect(ruleText('signaling', slot)).toMatch(/0 to 21 ready.* 11\.$/);
  // Of 20 jobs one leaves with chance 0.5 and one comes with chance 0.4.
  expect(chancesText(slot.stations[1].known).replace(/\s/g, ' ')).toContain(
    '19 (30%), 20 (50%), 21 (20%)',
  );
  expect(stationText('signaling', slot, 1, false)).toBe(
    'sends a job to station 0. The other learns nothing new.',
  );
});

test.each([
  ['hysteresis:4:1+cooldown:1', /private/],
  ['probe:2', /uses messages/],
  ['centralized', /uses messages/],
])('%s has no beliefs, and says why', (name, reason) => {
  const slot = slotsAt(`#stations=4&start=9&policy=${name}`, 5)[4];
  expect(slot.stations.map(({ known }) => known)).toEqual(Array(4).fill(undefined));
  expect(ruleText(name, slot)).toMatch(reason);
});

test('a cost is called exact only if it is, and an estimate is its interval', async () => {
  let last;
  for await (const costs of costsOf(opened('#stations=8&rival=never').setup)) last = costs;
  expect(figureTexts(last.longRun[0])).toEqual([
    expect.stringMatching(/^[\d.]+ to [\d.]+$/),
    'simulated, 95%',
  ]);
  // Eight queues alone, each with a mean square of 12.
  expect(figureTexts(last.longRun[1])).toEqual(['96', 'exact']);
  expect(figureTexts([1.239, 1.241])[0]).toBe('1.23 to 1.25');
});
