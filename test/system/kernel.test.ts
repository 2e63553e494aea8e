import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { compare } from '../../src/index.js';
import { ROOT } from '../support/files.js';
import { launchChromium } from '../support/services.js';

const CASES = [
  { policies: ['signaling', 'threshold:2+chance:0.5'] },
  { policies: ['bracket'], stations: 5 },
].map((more) => ({
  arrival: 0.4,
  service: 0.5,
  method: 'simulate',
  horizon: 3000,
  replications: 20,
  ...more,
}));

test('in a browser the kernels run, or give way to a content security policy, with the same costs', async () => {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      lib: { entry: join(ROOT, 'dist/index.js'), formats: ['iife'], name: 'tacit' },
    },
  });
  const script = `${output[0].code}
    let kernels = 0;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(...args) { super(...args); kernels++; }
    };
    window.ran = Promise.all(${JSON.stringify(CASES)}.map(tacit.compare)).then((all) => ({
      kernels, costs: all.map(({ results }) => results.map(({ cost }) => cost)),
    }));`;
  const all = await Promise.all(CASES.map(compare));
  const costs = all.map(({ results }) => results.map(({ cost }) => cost));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  for (const [sources, kernels] of [
    ["'unsafe-inline' 'wasm-unsafe-eval'", 2],
    ["'unsafe-inline'", 0],
  ]) {
    const page = await browser.newPage();
    await page.setContent(
      `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}"><script>${script}</script>`,
    );
    expect(await page.evaluate('window.ran')).toEqual({ kernels, costs });
  }
});
