import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, writeFiles } from '../support/files.js';
import { outputOf, startTacit, tacit, until } from '../support/processes.js';
import { freePort, PASSWORD, startProxy, startRedis, startTlsRedis } from '../support/services.js';

const MINE = "import { threshold } from 'tacit-routing';\nexport default threshold(3);";
const SWEEP = 'sweep --vary arrival=0.1:0.4:0.1 --no-plot';

/** A policy that holds its thread for `seconds` when it first runs in a worker. */
const slow = (seconds) => `import { map } from 'rxjs';
  let held = !process.env.SLOW;
  export default () => {
    if (!held) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${1000 * seconds});
    held = true;
    return map(({ ready }) => ready >= 2);
  };`;

async function expectSameAsLocal(command, folder) {
  await outputOf(tacit(`${command} --out local.csv`, folder));
  expect(readFileSync(join(folder, 'spread.csv'), 'utf8')).toBe(
    readFileSync(join(folder, 'local.csv'), 'utf8'),
  );
}

function clientOf(url) {
  const redis = new Redis(url);
  onTestFinished(() => redis.disconnect());
  return redis;
}

/** The jobs, leases, stored sweeps and results in Redis. */
const leftIn = async (redis) =>
  (await redis.keys('*')).filter((key) => /^bull:tacit:(x|lease|sweep|results)/.test(key));

const startedBy = (worker) => worker.err.match(/^started/gm)?.length ?? 0;

test('workers give the rows of a local run, and leave no job behind', async () => {
  const { url } = await startRedis();
  const folder = folderWith({ 'mine.ts': MINE });
  const command = `${SWEEP} --vary capacity[0]=5,9 --policy signaling,mine.ts --waits --slots 20000`;
  const sweep = startTacit(`${command} --redis ${url} --out spread.csv`, folder);
  await until(() => sweep.err.includes('Waiting for a worker'));
  const workers = [1, 2].map(() =>
    startTacit(
      `worker --redis ${url} --threads 1 --policy copy.ts`,
      folderWith({ 'copy.ts': MINE }),
    ),
  );
  await outputOf(sweep.ended);
  await expectSameAsLocal(command, folder);

  const redis = clientOf(url);
  await until(async () => (await leftIn(redis)).length === 0, 5);
  for (const { child, ended } of workers) {
    child.kill('SIGTERM');
    expect(await ended).toMatchObject({ code: 0, err: expect.not.stringContaining(PASSWORD) });
  }
});

test('a worker killed in a point loses nothing, and a long point keeps its lock', async () => {
  const { url } = await startRedis();
  const folder = folderWith({ 'slow.js': slow(20) });
  const command = `${SWEEP} --policy slow.js --slots 2000`;
  const startWorker = () =>
    startTacit(`worker --redis ${url} --threads 1 --policy slow.js`, folder, { SLOW: '1' });
  const sweep = startTacit(`${command} --redis ${url} --out spread.csv`, folder);
  const doomed = startWorker();
  await until(() => doomed.err.includes('started'));
  doomed.child.kill('SIGKILL');

  const heir = startWorker();
  await outputOf(sweep.ended);
  expect(heir.err.match(/started/g)).toHaveLength(4);
  await expectSameAsLocal(command, folder);
});

test('a sweep outlives its own kill and a restart of Redis', async () => {
  const redis = await startRedis();
  const folder = folderWith();
  const command = `${SWEEP} --policy signaling`;
  const spread = async () => {
    const sweep = startTacit(`${command} --redis ${redis.url} --out spread.csv`, folder);
    await until(() => sweep.err.includes('Waiting for a worker'));
    return sweep;
  };
  const first = await spread();
  first.child.kill('SIGKILL');
  await first.ended;
  const second = await spread();
  redis.child.kill('SIGKILL');
  await redis.ended;
  await startRedis(redis.port);
  startTacit(`worker --redis ${redis.url}`);
  await outputOf(second.ended);
  await expectSameAsLocal(command, folder);
});

test('a worker runs no module that its own command line did not name', async () => {
  const { url } = await startRedis();
  const folder = folderWith({ 'mine.ts': `console.error('module ran');\n${MINE}` });
  const worker = startTacit(`worker --redis ${url}`, folder);
  expect(await tacit(`${SWEEP} --policy mine.ts --redis ${url}`, folder)).toMatchObject({
    code: 2,
    err: expect.stringContaining('tacit worker --policy mine.ts'),
  });
  expect(worker.err).toContain('failed');
  expect(worker.err).not.toContain('module ran');
});

test.each([SWEEP, 'worker'])(
  '%s says why Redis cannot be used, without the password',
  async (command) => {
    const silent = createServer((socket) => socket.on('error', () => {})).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    onTestFinished(() => void silent.close());
    const cases = [
      [`redis://:hunter2@127.0.0.1:${await freePort()}`, 1, /ECONNREFUSED/],
      [`redis://:hunter2@127.0.0.1:${silent.address().port}`, 1, /no answer within 4 s/],
      [`redis://:hunter2@127.0.0.1:${(await startRedis()).port}`, 1, /WRONGPASS/],
      ['redis://:hunter2/x@127.0.0.1', 2, /not a Redis URL/],
    ];
    for (const [url, expected, reason] of cases) {
      const { code, err } = await tacit(`${command} --redis ${url}`);
      expect([code, err]).toEqual([expected, expect.stringMatching(reason)]);
      expect(err).toMatch(/^error: (?!.*hunter2).*\n$/);
    }
  },
);

test('a sweep gives up when Redis stays away', async () => {
  const redis = await startRedis();
  const sweep = startTacit(`${SWEEP} --redis ${redis.url}`);
  await until(() => sweep.err.includes('Waiting for a worker'));
  redis.child.kill('SIGKILL');
  expect(await sweep.ended).toMatchObject({
    code: 1,
    err: expect.stringContaining('stopped answering'),
  });
});

test('TLS is used however the scheme is spelt, with a server name and a checked certificate', async () => {
  const { port, certificate } = await startTlsRedis();
  const proxy = await startProxy(port);
  const [folder, trust] = [folderWith(), { NODE_EXTRA_CA_CERTS: certificate }];
  const urlOf = (scheme, host = 'localhost') => `${scheme}://:${PASSWORD}@${host}:${proxy.port}`;
  const command = `${SWEEP} --policy never`;
  startTacit(`worker --redis ${urlOf('rediss')} --threads 1`, folder, trust);
  await outputOf(tacit(`${command} --redis ${urlOf('REDISS')} --out spread.csv`, folder, trust));
  await expectSameAsLocal(command, folder);

  const greetings = proxy.sent.filter((bytes) => bytes[0] === 0x16 && bytes[5] === 1);
  expect(greetings.length).toBeGreaterThanOrEqual(3);
  expect(greetings.filter((bytes) => !bytes.includes('localhost'))).toEqual([]);
  for (const [url, env] of [[urlOf('Rediss')], [urlOf('rediss', '127.0.0.1'), trust]]) {
    expect(await tacit(`${command} --redis ${url}`, folder, env)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/certificate.*NODE_EXTRA_CA_CERTS/),
    });
  }
  expect(Buffer.concat(proxy.sent).includes(PASSWORD)).toBe(false);
});

test.each(['SIGINT', 'SIGTERM', 'SIGKILL'])(
  'after %s, nothing is computed for nobody',
  async (signal) => {
    const { url } = await startRedis();
    const redis = clientOf(url);
    const sweep = startTacit(`sweep --vary arrival=0.001:0.3:0.001 --policy never --redis ${url}`);
    await until(async () => (await redis.llen('bull:tacit:wait')) === 256);
    sweep.child.kill(signal);
    await sweep.ended;
    expect(sweep.child.signalCode).toBe(signal);
    if (signal !== 'SIGKILL') expect(await leftIn(redis)).toEqual([]);

    await until(async () => (await redis.keys('bull:tacit:lease:*')).length === 0, 10);
    const worker = startTacit(`worker --redis ${url} --threads 1`);
    await until(() => worker.err.includes('Taking points'));
    await until(async () => (await redis.keys('bull:tacit:x*')).length === 0);
    expect(startedBy(worker)).toBe(0);
    for (const key of await leftIn(redis)) expect(await redis.ttl(key)).toBeGreaterThan(0);
  },
);

test('a point that ends after its sweep was stopped is not computed again', async () => {
  const { url } = await startRedis();
  const folder = folderWith({ 'slow.js': slow(3) });
  const command = `${SWEEP} --policy slow.js --slots 2000`;
  const worker = startTacit(`worker --redis ${url} --threads 1 --policy slow.js`, folder, {
    SLOW: '1',
  });
  const first = startTacit(`${command} --redis ${url} --out spread.csv`, folder);
  await until(() => startedBy(worker) > 0);
  first.child.kill('SIGINT');
  await until(() => worker.err.includes('finished'));
  await outputOf(tacit(`${command} --redis ${url} --out spread.csv`, folder));
  expect(startedBy(worker)).toBe(4);
  await expectSameAsLocal(command, folder);
});

test('a sweep that was paused queues again what workers dropped meanwhile', async () => {
  const { url } = await startRedis();
  const [redis, folder, command] = [clientOf(url), folderWith(), `${SWEEP} --policy never`];
  const sweep = startTacit(`${command} --redis ${url} --out spread.csv`, folder);
  await until(async () => (await redis.llen('bull:tacit:wait')) === 4);
  sweep.child.kill('SIGSTOP');
  await sleep(16_000); // longer than Redis may be silent
  startTacit(`worker --redis ${url} --threads 1`);
  await until(async () => (await redis.keys('bull:tacit:x*')).length === 0);
  sweep.child.kill('SIGCONT');
  await outputOf(sweep.ended);
  await expectSameAsLocal(command, folder);
});

test('identical sweeps that run together each get every point once', async () => {
  const { url } = await startRedis();
  const command = 'sweep --vary horizon=1:300:1 --capacity 1 --policy never --no-plot';
  const workers = [1, 2].map(() => startTacit(`worker --redis ${url} --threads 1`));
  const folders = [1, 2, 3, 4].map(() => folderWith());
  await Promise.all(
    folders.map((folder) => outputOf(tacit(`${command} --redis ${url} --out spread.csv`, folder))),
  );
  const started = workers.flatMap(({ err }) => err.match(/^started.*/gm) ?? []);
  expect(new Set(started).size).toBe(started.length);
  for (const folder of folders) await expectSameAsLocal(command, folder);
});

/** A scenario whose two logs have `requests` together, of which the horizon takes a few. */
function withLogs(requests) {
  const log = `time\n${Array.from({ length: requests / 2 }, (_, i) => 1_700_000_000 + 3 * i).join('\n')}\n`;
  const scenario = 'traces: [a.csv, a.csv]\nslot: 1s\nservice: 0.5\nhorizon: 20';
  return folderWith({ 'a.csv': log, 'logs.yaml': scenario });
}
const OF_LOGS = 'sweep logs.yaml --policy never --replications 2 --no-plot --vary';

test('logs are stored once, however many points wait', async () => {
  const { url } = await startRedis();
  const redis = clientOf(url);
  startTacit(`${OF_LOGS} service=0.501:0.8:0.001 --redis ${url}`, withLogs(200_000));
  await until(async () => (await redis.llen('bull:tacit:wait')) === 256);
  expect(Number(/used_memory:(\d+)/.exec(await redis.info('memory'))[1])).toBeLessThan(10e6);
});

test('a slow link is not taken for an outage', async () => {
  const redis = await startRedis();
  const proxy = await startProxy(redis.port, 70_000); // 1.3 MB of logs take 19 s
  const [folder, command] = [withLogs(200_000), `${OF_LOGS} service=0.5,0.6`];
  startTacit(`worker --redis ${redis.url} --threads 1`);
  const url = redis.url.replace(redis.port, proxy.port);
  await outputOf(tacit(`${command} --redis ${url} --out spread.csv`, folder));
  await expectSameAsLocal(command, folder);
});

test('a user who may not run CLIENT, nor use keys outside the queue, can sweep and work', async () => {
  const redis = await startRedis();
  await clientOf(redis.url).call(
    'ACL',
    ...'SETUSER plain on >pw ~bull:tacit:* +@all -client'.split(' '),
  );
  const url = `redis://plain:pw@127.0.0.1:${redis.port}`;
  const sweep = startTacit(`${SWEEP} --policy never --redis ${url}`);
  await Promise.race([sweep.ended, until(() => sweep.err.includes('Waiting for a worker'))]);
  startTacit(`worker --redis ${url} --threads 1`);
  await outputOf(sweep.ended);
});

test("a policy's timer that throws in an idle thread does not end the worker", async () => {
  const { url } = await startRedis();
  const late = `import { existsSync, rmSync } from 'node:fs';
    setInterval(() => {
      if (!existsSync('now')) return;
      rmSync('now');
      throw new Error('too late');
    }, 20);\n${MINE}`;
  const home = folderWith({ 'late.ts': late });
  const worker = startTacit(`worker --redis ${url} --threads 1 --policy late.ts`, home);
  const command = `${SWEEP} --policy late.ts --redis ${url}`;
  const before = await outputOf(tacit(command, folderWith({ 'late.ts': late })));
  writeFiles(home, { now: '' });
  await until(() => worker.err.includes('too late'));
  expect(await outputOf(tacit(command, folderWith({ 'late.ts': late })))).toBe(before);
  expect(worker.child.exitCode).toBeNull();
});

test('a worker does not run a file that was edited after it began', async () => {
  const { url } = await startRedis();
  const dying = `import { existsSync } from 'node:fs';
    setInterval(() => { if (existsSync('now')) throw new Error('gone'); }, 20);\n${MINE}`;
  const home = folderWith({ 'mine.ts': dying });
  const worker = startTacit(`worker --redis ${url} --threads 1 --policy mine.ts`, home);
  await until(() => worker.err.includes('Taking points'));
  writeFiles(home, { 'mine.ts': MINE.replace('3', '9'), now: '' });
  await until(() => worker.err.includes('gone'));
  const folder = folderWith({ 'mine.ts': dying });
  expect(await tacit(`${SWEEP} --policy mine.ts --redis ${url}`, folder)).toMatchObject({
    code: 2,
    err: expect.stringContaining('edited after this command began'),
  });
});

test('parameters, modifiers and every kind of scenario reach a worker', async () => {
  const { url } = await startRedis();
  const maker =
    "import { hysteresis } from 'tacit-routing';\nexport default (high, low) => hysteresis(high, low);";
  const folder = folderWith({ 'a+b.ts': maker });
  startTacit(
    `worker --redis ${url} --threads 2 --policy copy.ts`,
    folderWith({ 'copy.ts': maker }),
  );
  const common = 'sweep --method simulate --horizon 50 --replications 20 --no-plot';
  for (const flags of [
    '--vary k=2,3 --policy a+b.ts:k:1+cooldown:k,signaling+at-least:k',
    '--vary stations=2,3 --vary arrival.poisson=0.2 --vary service[1]=0.7 --vary discount=0.9',
  ]) {
    await outputOf(tacit(`${common} ${flags} --redis ${url} --out spread.csv`, folder));
    await expectSameAsLocal(`${common} ${flags}`, folder);
    for (const name of ['spread.csv', 'local.csv']) rmSync(join(folder, name));
  }
});

test('a Redis that is full says so', async () => {
  const { url } = await startRedis(undefined, ['--maxmemory', '1']);
  expect(await tacit(`${SWEEP} --redis ${url}`)).toMatchObject({
    code: 1,
    err: expect.stringMatching(/^error: Redis at .* refused a command: OOM/),
  });
});
