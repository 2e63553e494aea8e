import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulate, threshold } from '../../src/index.js';
import { WaitTracker } from '../../src/sinks/wait-tracker.js';
import { runs } from '../support/arbitraries.js';
import { collect } from '../support/runs.js';
import { networks, played } from './batch-support.js';

/** Moves every job by hand, from the scenario's capacities and the records' events and targets. */
function waitsOf({ capacity, requests }, records) {
  const counts = new Map();
  const lines = records[0].queues.map((length) => Array(length).fill(null));
  const waiting = requests?.map((log) => [...log]);
  const join = (at, job) => lines[at].length < (capacity?.[at] ?? Infinity) && lines[at].push(job);
  for (const { t, queues, arrivals, departures, sent, to } of records) {
    expect(lines.map(({ length }) => length)).toEqual(queues);
    lines.forEach((line, at) => {
      const came = departures[at] ? line.shift() : null;
      if (came !== null) counts.set(t - came, (counts.get(t - came) ?? 0) + 1);
      for (let job = 0; job < arrivals[at]; job++) join(at, waiting ? waiting[at].shift() : t);
    });
    const moving = lines.map((line, at) => sent[at] && line.pop());
    moving.forEach((job, at) => sent[at] && join(to ? to[at] : 1 - at, job));
  }
  return counts;
}

test('waits follow each job across its transfers, through bursts, logs and full buffers', () =>
  fc.assert(
    fc.asyncProperty(networks, fc.integer({ min: 1, max: 3 }), async (scenario, k) => {
      const records = collect(simulate({ ...scenario, policy: threshold(k), seed: 1 }));
      const { waits } = await played(scenario, threshold(k), { waits: true, replications: 1 });
      expect(waits).toEqual(waitsOf(scenario, records));
    }),
    runs(100),
  ));

test('a very long wait counts like any other, and that of a job from before the start does not', () => {
  const tracker = new WaitTracker(null);
  const slot = (t, queue, arrival, departure) => ({
    t,
    queues: [queue, 0],
    arrivals: [arrival, 0],
    departures: [departure, 0],
    ready: [queue + arrival - departure, 0],
    sent: [0, 0],
    lost: [0, 0],
  });
  [slot(0, 1, 2, 0), slot(1, 3, 0, 1), slot(300, 2, 0, 1), slot(5e9, 1, 0, 1)].forEach((record) =>
    tracker.add(record),
  );
  expect([...tracker.counts]).toEqual([
    [300, 1],
    [5e9, 1],
  ]);
});
