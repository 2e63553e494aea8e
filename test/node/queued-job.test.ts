import { expect, test } from 'vitest';
import { axesOf } from '../../src/experiments/sweep/grid.js';
import { experimentFrom } from '../../src/node/job-spec.js';
import { queuedJobOf, readQueuedJob } from '../../src/node/redis/queued-job.js';
import { checkStorable, sweepFromText, textOfSweep } from '../../src/node/redis/stored-sweep.js';
import { endpointOf } from '../../src/node/redis/url.js';
import { Sweep } from '../../src/node/sweep/sweep.js';

const mine = { name: 'mine.ts:k', suffix: ':k', file: { path: '/sweep/mine.ts', digest: 'abc' } };
const spec = {
  scenario: { arrival: 0.4, service: 0.5 },
  settings: { seed: 2 },
  policies: [{ name: 'never' }, mine],
};
const text = textOfSweep(new Sweep(spec, axesOf(['k=2,3'], ['k'])));
const changed = (keys) => sweepFromText(JSON.stringify({ ...JSON.parse(text), ...keys }), []);

test("a sweep's policy file is the worker's own file of the same text", () => {
  const file = { path: '/worker/copy.ts', digest: 'abc' };
  expect(text).not.toContain('/sweep');
  expect(sweepFromText(text, [file]).specAt(1)).toEqual({
    ...spec,
    policies: [
      { name: 'never', suffix: '' },
      { name: 'mine.ts:k', suffix: ':3', file },
    ],
  });
  expect(() => sweepFromText(text, [])).toThrow(/tacit worker --policy mine\.ts$/);
});

test('a sweep cannot make a worker open a path', async () => {
  const policies = [{ ...mine, name: 'mine.ts', suffix: '' }];
  await expect(
    experimentFrom(changed({ policies, axes: ['arrival=0.1'] }).specAt(0)),
  ).rejects.toThrow(/"mine.ts" is not a policy/);
  expect(() => changed({ scenario: { traces: ['a', 'b'] } })).toThrow(/unknown key "traces"/);
});

test('every key of a scenario reaches a worker, with the same columns and digest', () => {
  const scenario = {
    stations: 3,
    arrival: [0.1, { poisson: 0.2 }, { 0: 0.9, 3: 0.1 }],
    service: 0.5,
    discount: 0.9,
  };
  const axes = axesOf(['arrival[1].poisson=0.1,1e-7', 'service[2]=0.4,0.6']);
  const sweep = new Sweep({ scenario, settings: {}, policies: [] }, axes);
  const copy = sweepFromText(textOfSweep(sweep), []);
  expect([copy.specAt(3), copy.columns, copy.fingerprint]).toEqual([
    sweep.specAt(3),
    sweep.columns,
    sweep.fingerprint,
  ]);
});

test('a job from another version is refused', () => {
  const job = queuedJobOf({ experiment: 'xab', run: 'cd' }, 3);
  expect(readQueuedJob(job)).toEqual(job);
  for (const other of [{ ...job, version: '0.0.0' }, { version: '0.1.0', ...spec }, null])
    expect(() => readQueuedJob(other)).toThrow(/Install one version on all machines/);
});

test('logs may have 5,000,000 requests, and no more', () => {
  const of = (length) => ({ base: { scenario: { requests: [{ length }, { length: 1 }] } } });
  expect(checkStorable(of(4_999_999))).toBeUndefined();
  expect(() => checkStorable(of(5_000_000))).toThrow(/up to 5,000,000 .* have 5,000,001/);
});

test.each([
  ['redis://localhost', { host: 'localhost', port: 6379, db: 0 }],
  [
    'REDISS://:a%40b@localhost:7/2',
    { port: 7, db: 2, password: 'a@b', tls: { servername: 'localhost' } },
  ],
  [' rediss://me:pw@[::1]', { host: '::1', username: 'me', password: 'pw', tls: {} }],
  [
    'redis://localhost?ssl=true&family=6&db=3',
    { family: 6, db: 3, tls: { servername: 'localhost' } },
  ],
  ['rediss://127.0.0.1?tls=&path=/x&keyPrefix=a', { host: '127.0.0.1', tls: {} }],
])('the URL %s', (url, options) =>
  expect(endpointOf(url).options).toEqual({ host: 'localhost', port: 6379, db: 0, ...options }),
);

test.each([
  'localhost:6379',
  'http://localhost',
  'redis://:%ff@localhost',
  'redis://a:1/b@localhost',
])('%s is no Redis URL', (url) => expect(() => endpointOf(url)).toThrow(/not a Redis URL/));
