import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addSettings } from '../../src/cli/options.js';
import { settingsFrom } from '../../src/cli/values.js';
import { SETTING_KEYS, settingsInDigest, settingsOf } from '../../src/experiments/settings.js';
import { setupOf } from '../../src/model/scenario.js';
import { BUSY } from '../support/runs.js';

test('every setting has a flag, which is read as its value', () => {
  const line =
    '--method exact --slots 1e4 --replications 3 --precision 2% --no-waits --seed 007 --engine batch --max-states 500 --decision-timeout 2s';
  const given = settingsFrom(
    addSettings(new Command()).parse(line.split(' '), { from: 'user' }).opts(),
  );
  const counted = {
    method: 'exact',
    slots: 10_000,
    replications: 3,
    precision: 0.02,
    waits: false,
    seed: '007',
    maxStates: 500,
  };
  expect(given).toEqual({ ...counted, engine: 'batch', decisionTimeout: 2000 });
  expect(Object.keys(given)).toEqual(SETTING_KEYS);
  expect(settingsOf(given, setupOf(BUSY))).toEqual({ ...given, slotsGiven: true });
  expect(settingsInDigest(given)).toEqual(counted);
  expect(settingsInDigest({ engine: 'stream' })).toEqual({});
});

test.each([
  [{}, 200_000, 20],
  [{ stations: 64 }, 6250, 20],
  [{ stations: 1024 }, 2400, 7],
  [{ horizon: 0 }, 0, 20_000],
  [{ horizon: 1000 }, 1000, 4000],
  [{ horizon: 1e7 }, 1e7, 20],
  [{ horizon: 10, stations: 64 }, 10, 625],
  [{ discount: 0.9 }, 328, 12_195],
])('the usual size of %j', (more, slots, replications) => {
  expect(settingsOf({}, setupOf({ ...BUSY, ...more }))).toMatchObject({ slots, replications });
});
