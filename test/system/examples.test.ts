import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { outputOf, start, tacitJson, until } from '../support/processes.js';

const example = (name, ...args) =>
  start(process.execPath, ['--import', './examples/register.js', `examples/${name}`, ...args], {
    cwd: ROOT,
  });

const EXPECTED = {
  'eight-processes.ts': /^(station \d: 500 of 500 slots equal the in-process run\n){8}$/,
  'for-await.ts': /^balanced in slot \d+/,
  'live-events.ts': /slot 7: .*\n8 requests entered/,
  'logger.ts': /"sent":\[0,1\],"msg":"a job moved"[^]*"msg":"done"/,
  'one-integer.ts': /cost 8\.06019161, transfers 0\.556/,
  'operator.ts': /signaling: 3\.00 \(exact\)\naboveUsual: [\d.]+ \(simulated, 95% interval/,
  'rule.ts': /problems: 0\ncost: [\d.]+\nlower bound: 8\.060192/,
  'two-processes.ts': /station 0: 1000 of 1000 .*\nstation 1: 1000 of 1000/,
};

const programs = readdirSync(join(ROOT, 'examples')).filter(
  (name) => !['register.js', 'websocket-station.ts'].includes(name),
);

test.each(programs)('%s', async (name) => {
  expect(EXPECTED).toHaveProperty([name]);
  expect(await outputOf(example(name).ended)).toMatch(EXPECTED[name]);
});

test('a dropped connection ends both stations with an error', async () => {
  const first = example('websocket-station.ts', '0', '0', '1000000000');
  const [, port] = await until(() => first.err.match(/port (\d+)/));
  const sockets = [];
  const cable = createServer((near) => {
    const far = connect(Number(port), '127.0.0.1');
    sockets.push(near, far);
    near.pipe(far).pipe(near);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void cable.close());
  await once(cable, 'listening');
  const second = example('websocket-station.ts', '1', String(cable.address().port), '1000000000');
  await until(() => second.out.includes('"t":20,'));
  sockets.forEach((socket) => socket.destroy());
  for (const { code, err } of await Promise.all([first.ended, second.ended])) {
    expect([code, err]).toEqual([
      1,
      expect.stringMatching(/station \d, slot \d+: the exchange failed: /),
    ]);
  }
});

test.each(['one-integer.ts', 'operator.ts', 'rule.ts'])('%s is a policy file too', async (name) => {
  const { results } = await tacitJson(
    `compare --horizon 5 --replications 50 --policy examples/${name}`,
    ROOT,
  );
  expect(results).toMatchObject([{ cost: expect.any(Number) }]);
});
