import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError, toModel } from '../../src/index.js';
import { loadScenario } from '../../src/node/index.js';
import { folderWith } from '../support/files.js';

const CLEAN =
  'arrival: [0.35, 0.2]\nservice: 0.5 # café\ninitial: [3, {1: 0.9, 5: 0.1}]\ncost: quadratic\nhorizon: 1200\ntransferCost: 0.25\n';
const EXPECTED = {
  arrival: [0.35, 0.2],
  service: 0.5,
  initial: [3, { 1: 0.9, 5: 0.1 }],
  cost: 'quadratic',
  horizon: 1200,
  transferCost: 0.25,
};

const load = (content, options) =>
  loadScenario(join(folderWith({ 's.yaml': content }), 's.yaml'), options);

describe('a scenario gives the clean result', () => {
  test.each(
    Object.entries({
      'as it is': CLEAN,
      'as JSON with tabs and a comment': `// mine\n${JSON.stringify(EXPECTED, null, '\t')}`,
      'with a byte-order mark': `\ufeff${CLEAN}`,
      'in UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'in big-endian UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'in a Windows code page': Buffer.from(CLEAN, 'latin1'),
      'with CR LF and no final newline': CLEAN.trim().replaceAll('\n', '\r\n'),
      'with CR alone': CLEAN.replaceAll('\n', '\r'),
      'with other case and spaces': CLEAN.replace('transferCost', 'Transfer cost ').replace(
        'quadratic',
        'Quadratic',
      ),
      'with decimal commas and thousands': CLEAN.replace('0.25', '0,25').replace('1200', '1,200'),
      'with a percentage and quotes': CLEAN.replace('0.5 ', '50% ').replace('0.35', '"0.35"'),
      'with no-break spaces, in a fence': `\`\`\`yaml\n${CLEAN.replaceAll(': ', ':\u00a0')}\`\`\`\n`,
    }),
  )('%s', async (_, content) => expect(await load(content)).toEqual(EXPECTED));
});

test('overrides replace keys, and their faults are not laid on the file', async () => {
  expect(toModel(await load(CLEAN, { overrides: { service: 0.9 } })).service).toEqual([0.9, 0.9]);
  await expect(load(CLEAN, { overrides: { service: 9 } })).rejects.toThrow(/^service: 9/);
});

const bomb = [
  'a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1]',
  ...[...'bcdefghij'].map(
    (name, i) => `${name}: &${name} [${Array(9).fill(`*${'abcdefghi'[i]}`)}]`,
  ),
];

test.each([
  [
    CLEAN.replace('service', 'servise'),
    /s\.yaml, line 2: unknown key "servise". Did you mean "service"/,
  ],
  [CLEAN.replace('0.5 ', '40 '), /line 2: service: 40 .* write 0\.4/],
  [CLEAN.replace('0.5 ', '.nan '), /line 2: service: NaN/],
  [CLEAN.replace('0.9', '0.8'), /line 3: initial\[1\]: the probabilities sum to 0\.9/],
  [CLEAN.replace('0.25', '1,250'), /line 6: transferCost: "1,250" is not allowed/],
  [CLEAN.replace('quadratic', '{polynomial: [0, 0,5]}'), /line 4: .* may hold decimal commas/],
  [CLEAN.replace(' quadratic', ''), /line 4: "cost" has no value/],
  [CLEAN.replace('quadratic', 'null'), /line 4: cost: null/],
  [CLEAN.replace('quadratic', '""'), /line 4: cost: ""/],
  ['{arrival: 0.4, service: 0.5, horizon}', /line 1: "horizon" has no value/],
  [`${CLEAN}capacity:\n  - 5\n  -\n`, /line 9: an item of the list has no value/],
  [`${CLEAN}stations: 3`, /line 1: arrival: has 2 values, but there are 3 stations/],
  [`${CLEAN}door: no`, /line 7: door: has a meaning only with logs/],
  [`${CLEAN}cost: linear`, /line 7: "cost" is given twice/],
  [`${CLEAN}Cost: linear`, /line 7: "cost" is given twice/],
  [`${CLEAN}weights: [1, 2]`, /line 7: weights: there are 2, but the horizon is 1,200/],
  [`${CLEAN}slot: 5ms`, /line 7: slot: has a meaning only with traces/],
  [`${CLEAN}---\n${CLEAN}`, /line 8: a second document/],
  [`${CLEAN}__proto__: {a: 1}`, /unknown key "__proto__"/],
  ['arrival: [0.4\nservice: 0.5', /line \d: this is not valid YAML or JSON/],
  ['', /this is not a scenario/],
  [`weights: [${'1, '.repeat(60_000)}]`, /more than about 50,000 values/],
  [CLEAN + ']'.repeat(900_000), /line 7: this is not valid YAML/],
  ['{"plan": {}, "checksum": "0"}', /this is a saved policy/],
  ['PK\x03\x04....', /workbook or an archive/],
  [`initial: ${'['.repeat(500_000)}`, /line 1: values are nested more than 20 deep/],
  [bomb.join('\n'), /aliases/],
  ['initial: &a [*a, 1]', /an alias holds itself/],
  ['#'.repeat(1_100_000), /more than 1 MB/],
])('a fault is named with its file and line (%#)', async (content, message) => {
  const error = await load(content).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message).toContain('s.yaml');
});

test('a missing file and a folder are told apart', async () => {
  await expect(loadScenario(join(folderWith(), 'none.yaml'))).rejects.toThrow(/no such file/);
  await expect(loadScenario(folderWith())).rejects.toThrow(/it is a folder/);
});

test('stations, laws of arrivals and a discount are read as people type them', async () => {
  const text =
    'Stations: "3"\narrival:\n  - {Poisson: "0,4"}\n  - {0: 80%, 3: 20%}\n  - 0.1\nservice: 0.9\ndiscount: 95%';
  expect(await load(text)).toEqual({
    stations: 3,
    arrival: [{ poisson: 0.4 }, { 0: 0.8, 3: 0.2 }, 0.1],
    service: 0.9,
    discount: 0.95,
  });
});

describe('a limit holds just below and just above', () => {
  const weights = (n, list) => `arrival: 0.4\nservice: 0.5\nhorizon: ${n}\nweights: ${list}`;

  test('100 aliases', async () => {
    const withAliases = (n) => load(weights(n + 1, `[&a 2${', *a'.repeat(n)}]`));
    expect((await withAliases(100)).weights).toEqual(Array(101).fill(2));
    await expect(withAliases(101)).rejects.toThrow(/more than 100/);
  });

  test('1 MB', async () => {
    const ofBytes = (n) => load(`${'arrival: 0.4\nservice: 0.5\n'.padEnd(n, '#')}`);
    expect(await ofBytes(1e6)).toEqual({ arrival: 0.4, service: 0.5 });
    await expect(ofBytes(1e6 + 1)).rejects.toThrow(/more than 1 MB/);
  });

  test.each([
    ['brackets', (n) => `a: ${'['.repeat(n - 1)}1${']'.repeat(n - 1)}`],
    ['indents', (n) => `${Array.from({ length: n }, (_, i) => `${' '.repeat(i)}a:`).join('\n')} 1`],
  ])('20 levels of %s', async (_, nested) => {
    await expect(load(nested(20))).rejects.toThrow(/unknown key "a"/);
    await expect(load(nested(21))).rejects.toThrow(/nested more than 20 deep/);
  });
});
