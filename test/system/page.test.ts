import { createHash } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { never, signaling, simulate, toCsv, totalCost } from '../../src/index.js';
import { serveFolder } from '../../src/node/page-server.js';
import { PRESETS } from '../../web/setup/presets.js';
import { RELEASED_LINKS } from '../page/support.js';
import { folderWith, ROOT } from '../support/files.js';
import { startTacit, until } from '../support/processes.js';
import { BUSY, collect, recordsOf } from '../support/runs.js';
import { launchChromium } from '../support/services.js';

const PHONE = { viewport: { width: 320, height: 640 } };
const UNEQUAL = { ...BUSY, initial: [0, 20], policy: signaling(), seed: 1 };

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

async function explore() {
  const server = startTacit('explore --port 0');
  return (await until(() => server.out.match(/^http:\/\/127\.0\.0\.1:\d+\/$/m)))[0];
}

/** Opens a page, and fails the test for any error on it or any request to another origin. */
async function open(url, options) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()),
  );
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()));
  page.on(
    'request',
    (request) =>
      new URL(request.url()).origin !== new URL(url).origin && faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const shown = (page, selector) =>
  expect.poll(() => page.textContent(selector), { timeout: 120_000 });

const atSlot = (page, slot) => shown(page, '#story').toContain(`Slot ${slot}.`);

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return readFileSync(await download.path());
}

test("stepping shows the library's run, its costs and the exact ones", async () => {
  const page = await open(await explore());
  await atSlot(page, 0);
  const scenario = { ...UNEQUAL, horizon: 8 };
  for (const { t, ready, arrivals, departures, sent } of recordsOf(scenario)) {
    if (t > 0) await page.click('#step');
    await atSlot(page, t);
    for (const at of [0, 1]) {
      const count = (kind) => page.locator(`[data-station="${at}"] ${kind}`).count();
      expect(await Promise.all(['.job', '.new', '.done'].map(count))).toEqual([
        ready[at],
        arrivals[at],
        departures[at],
      ]);
      expect(await page.locator(`.transfer.station${at}`).count()).toBe(sent[at]);
      expect(await page.locator('#reasons li').nth(at).textContent()).toContain(
        `has ${ready[at]} ready`,
      );
    }
  }
  for (const [id, policy] of [
    ['policy', signaling()],
    ['rival', never()],
  ]) {
    const average = collect(simulate({ ...scenario, policy }).pipe(totalCost(scenario)))[0] / 8;
    expect(
      Math.abs(Number(await page.textContent(`#${id}-average`)) - average),
    ).toBeLessThanOrEqual(0.051);
  }
  await shown(page, '#rival-long-run').toBe('24');
  await shown(page, '#policy-long-run').toBe('8.06019');
  await shown(page, '#bound-long-run').toBe('8.06019');
  expect(String(await saved(page, '#download'))).toBe(
    collect(simulate(scenario).pipe(toCsv())).join(''),
  );
});

test('links of the released page open the runs that it showed', async () => {
  const url = await explore();
  // The quick tests take them all. These have a law, a query and a seed that must pass the form.
  for (const { address, slot, averages, csvSha256 } of [0, 8, 9].map((at) => RELEASED_LINKS[at])) {
    const page = await open(url + address);
    await page.fill('#slot', String(slot));
    await press(page, 'Enter');
    await atSlot(page, slot);
    await shown(page, '#policy-average').toBe(averages[0]);
    await shown(page, '#rival-average').toBe(averages[1]);
    expect(
      createHash('sha256')
        .update(await saved(page, '#download'))
        .digest('hex'),
    ).toBe(csvSha256);
    await page.close();
  }
});

test("one station's view hides the other's length and the costs", async () => {
  const page = await open(await explore());
  await shown(page, '#reasons').toMatch(/Station 1 .*has 19 ready/);
  await page.selectOption('#view', '0');
  await shown(page, '#reasons').toContain('Station 1 sends a job to station 0. The other');
  expect(await page.locator('[data-station="1"] :is(.job, .gone)').count()).toBe(0);
  expect(await page.locator('[data-station="1"] .chance').count()).toBe(3);
  expect(await page.isVisible('#costs-chart')).toBe(false);
});

test('every example runs, and shows what it is there for', async () => {
  const page = await open(await explore());
  await atSlot(page, 0);
  const checks = {
    "The paper's section 5.3": async () => {
      await shown(page, '#policy-expected').toBe('8.48');
      await shown(page, '#rival-expected').toBe('8.28');
    },
    'Paid transfers': async () => {
      await shown(page, '#rival-method').toBe('exact');
      const costOf = async (id) => Number(await page.textContent(`#${id}-long-run`));
      expect(await costOf('policy')).toBeLessThan(await costOf('rival'));
      const graph = await page.textContent('#graph');
      await page.reload();
      await atSlot(page, 1);
      expect(await page.textContent('#graph')).toBe(graph);
    },
    Cooldown: async () => {
      await shown(page, '#reasons').toContain('held back by cooldown:2');
      expect(await page.locator('#picture .held').count()).toBe(1);
    },
    '16 stations': async () => {
      expect(await page.locator('[data-station]').count()).toBe(16);
      await shown(page, '#policy-method').toBe('simulated, 95%');
      await shown(page, '#policy-long-run').toMatch(/\d to \d/);
    },
  };
  expect(PRESETS.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(checks)));
  for (const { name, hint } of PRESETS) {
    await page.selectOption('#preset', name);
    await shown(page, '#preset-hint').toBe(hint);
    await atSlot(page, 0);
    await page.click('#step');
    await atSlot(page, 1);
    await expect.poll(() => page.url(), { timeout: 60_000 }).toMatch(/slot=1$/);
    await checks[name]?.();
  }
});

test('the address brings back the set-up, the slot and the view', async () => {
  const page = await open(await explore());
  await page.selectOption('#stations', '5');
  await shown(page, '#start-error').toContain('2 values for 5 stations');
  const texts = {
    start: '3',
    arrival: 'poisson: 0.4',
    capacity: '6',
    modifiers: 'budget:2:5',
    lossCost: '3',
    seed: 'a&b=#c',
  };
  for (const [field, text] of Object.entries(texts)) await page.fill(`#${field}`, text);
  await press(page, 'Tab');
  await shown(page, '#policy-name').toBe('signaling+budget:2:5');
  await page.selectOption('#view', '3');
  await page.focus('#step');
  await press(page, 'Shift+ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft');
  await atSlot(page, 11);
  await expect.poll(() => page.url(), { timeout: 60_000 }).toMatch(/show=3&slot=11$/);
  const why = await page.textContent('#why');

  const again = await open(page.url());
  await shown(again, '#why').toBe(why);
  expect(await again.inputValue('#seed')).toBe(texts.seed);
});

test('a bad link says what is wrong, and its text stays text', async () => {
  const markup = '"><img src=x onerror=alert(1)><script>alert(2)</script>';
  const texts = { arrival0: markup, policy: markup, cost: markup, slot: markup, [markup]: '1' };
  const url = `${await explore()}#${new URLSearchParams(texts)}`;
  const page = await open(url);
  await shown(page, '#arrival-error').toContain('<img src=x');
  expect(await page.locator('#faults p').allTextContents()).toEqual(
    [/not a slot/, /no setting/, /^Arrival/, /^Policy/, /^Cost/].map((form) =>
      expect.stringMatching(form),
    ),
  );
  expect(await page.locator('img, body script').count()).toBe(0);
  expect([await page.isDisabled('#play'), page.url()]).toEqual([true, url]);

  await page.selectOption('#preset', 'Unequal start');
  await atSlot(page, 0);
  expect(await page.locator('[aria-invalid=true], #faults p').count()).toBe(0);

  await page.goto(`${url.split('#')[0]}#policy=solved&arrival=0.9`);
  await shown(page, '#instead').toMatch(/no solved policy: unstable/);
});

test('the picture and both charts are saved, with the seed as text', async () => {
  const seed = '</text><script>\u0001&';
  const page = await open(`${await explore()}#${new URLSearchParams({ seed, slot: '5' })}`);
  await atSlot(page, 5);
  const picture = await page.evaluate(
    (text) => {
      const file = new DOMParser().parseFromString(text, 'image/svg+xml');
      const fills = [...file.querySelectorAll('.job rect')].map((job) => job.getAttribute('fill'));
      return {
        fills,
        strays: file.querySelectorAll('parsererror, script').length,
        text: file.documentElement.textContent,
      };
    },
    String(await saved(page, '#save-picture')),
  );
  expect(picture).toMatchObject({ strays: 0, text: expect.stringContaining('</text><script>') });
  expect(picture.fills).toHaveLength(await page.locator('#picture .job').count());
  expect(new Set(picture.fills)).toEqual(new Set(['rgb(0, 103, 165)', 'rgb(194, 79, 0)']));

  for (const [chart, ink] of [
    ['queues', [194, 79, 0]],
    ['costs', [0, 121, 90]],
  ]) {
    const inked = await page.evaluate(
      async ([bytes, ink]) => {
        const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        const { data } = context.getImageData(0, 80, image.width, image.height); // below the legend
        return data.filter((_, at) => at % 4 === 0 && ink.every((part, i) => data[at + i] === part))
          .length;
      },
      [[...(await saved(page, `#save-${chart}`))], ink],
    );
    expect(inked).toBeGreaterThan(50);
  }
});

test('the way to a huge slot can be stopped, and the page goes on from there', async () => {
  const page = await open(`${await explore()}#slot=9000000000`);
  await shown(page, '#progress').toMatch(/slot 9,000,000,000: now at \d+,\d{3}/);
  await page.click('#stop');
  await shown(page, '#story').toMatch(/^Slot \d+,\d{3}/);
  const slot = Number((await page.inputValue('#slot')).replaceAll(',', ''));
  await page.click('#back');
  await atSlot(page, (slot - 1).toLocaleString('en'));
  await page.click('#restart');
  await atSlot(page, 0);
});

test('it works by keyboard, at phone width, up to top speed', async () => {
  const page = await open(await explore(), PHONE);
  await atSlot(page, 0);
  await press(
    page,
    'ArrowLeft',
    'ArrowRight',
    'Tab',
    'Tab',
    'Tab',
    'Enter',
    'Enter',
    'Shift+Tab',
    'Enter',
  );
  await atSlot(page, 2);
  await press(page, 'Tab', 'Tab', 'Tab', 'Tab', 'End', ...Array(5).fill('Shift+Tab'), 'Space');
  await shown(page, '#story').toMatch(/\d\d,\d\d\d/);
  await press(page, 'Space');
  await shown(page, '#play').toBe('Play');
});

test.each(['modifiers=cooldown:2', 'stations=16&start=4&capacity=5'])(
  'on a phone nothing moves between steps, and the controls stay: %s',
  async (keys) => {
    const page = await open(`${await explore()}#${keys}`, PHONE);
    await atSlot(page, 0);
    await page.locator('#queues-chart').scrollIntoViewIfNeeded();
    const boxes = () =>
      Promise.all(
        ['#step', '#picture', '#queues-chart', '#costs-chart'].map((id) =>
          page.locator(id).boundingBox(),
        ),
      );
    const first = await boxes();
    expect([first[0].y >= 0, first[1].y < 0]).toEqual([true, true]);
    for (let slot = 1; slot <= 12; slot++) {
      await page.mouse.click(first[0].x + 5, first[0].y + 5);
      await atSlot(page, slot);
      expect(await boxes()).toEqual(first);
    }
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
  },
);

test.each([
  ['no-preference', true],
  ['reduce', false],
])('with reduced motion at %s, that jobs move is %s', async (reducedMotion, moves) => {
  const page = await open(await explore(), { reducedMotion });
  await atSlot(page, 0);
  const moving = await page.evaluate(
    () =>
      new Promise((resolve) => {
        const picture = document.getElementById('picture');
        new MutationObserver(() => resolve(document.getAnimations().length)).observe(picture, {
          childList: true,
        });
        document.getElementById('step').click();
      }),
  );
  expect(moving > 0).toBe(moves);
});

test('in forced colours the beliefs show, with their chances', async () => {
  const page = await open(await explore(), { forcedColors: 'active', colorScheme: 'dark' });
  await atSlot(page, 0);
  expect(await page.locator('[data-station="0"] .number').allTextContents()).toEqual([
    expect.stringMatching(/^60/),
    expect.stringMatching(/^40/),
  ]);
  const [bar, text, ground] = await page.evaluate(() => [
    getComputedStyle(document.querySelector('#picture .chance')).stroke,
    getComputedStyle(document.body).color,
    getComputedStyle(document.getElementById('stage')).backgroundColor,
  ]);
  expect([bar === text, bar === ground]).toEqual([true, false]);
});

test('a new link wins over an update of the address that was due', async () => {
  const page = await open(`${await explore()}#policy=never`);
  await atSlot(page, 0);
  await page.click('#step');
  await page.evaluate(async () => {
    // The browser's event for the new link comes only after that update.
    history.pushState(null, '', '#slot=7');
    await new Promise((resolve) => setTimeout(resolve, 900));
    dispatchEvent(new HashChangeEvent('hashchange'));
  });
  await atSlot(page, 7);
});

test.each([
  ['light', {}],
  ['dark', {}],
  ['light', PHONE],
  ['dark', PHONE],
])('axe-core finds nothing in %s, %j', async (colorScheme, size) => {
  const url = await explore();
  const page = await open(`${url}#policy=never`, { colorScheme, ...size });
  await page.evaluate(axe.source);
  for (const [keys, selector, text] of [
    ['modifiers=cooldown:2&slot=1', '#story', 'Slot 1.'],
    ['stations=16&show=3', '#reasons', 'Station 15'],
    ['policy=solved&start=0&capacity=1', '#story', 'node 0'],
    ['arrival=x&slot=y', '#faults', 'Arrival'],
    ['slot=9000000000', '#progress', 'On the way'],
  ]) {
    await page.evaluate((hash) => (location.hash = hash), keys);
    await shown(page, selector).toContain(text);
    expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe(
      colorScheme === 'dark' ? 'rgb(18, 22, 27)' : 'rgb(245, 246, 248)',
    );
    const { violations, passes } = await page.evaluate('axe.run({ preload: false })');
    expect(violations.map(({ id, nodes }) => [keys, id, nodes.map(({ html }) => html)])).toEqual(
      [],
    );
    expect(passes.map(({ id }) => id)).toContain('color-contrast');
  }
});

test('the folder works under any path of another static host', async () => {
  const site = folderWith({ 'index.html': '' });
  cpSync(join(ROOT, 'dist/web'), join(site, 'course/week-3'), { recursive: true });
  const server = await serveFolder(site, 0);
  onTestFinished(() => void server.close());
  await shown(
    await open(`http://127.0.0.1:${server.address().port}/course/week-3/`),
    '#bound-long-run',
  ).toBe('8.06019');
});
