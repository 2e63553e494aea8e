import { evaluate } from 'tacit-routing';
import { expect, test, vi } from 'vitest';
import { policiesOf, solved } from '../../web/worker/solved.js';
import { opened } from './support.js';

test('the solved policy is the same however fast the machine, and beats signaling', async () => {
  const { setup } = opened('#start=0&arrival=0.3&transferCost=1&policy=solved&rival=signaling');
  const found = await solved(setup.scenario);
  let time = 0;
  const slowMachine = vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
  expect(await solved(setup.scenario)).toEqual(found);
  slowMachine.mockRestore();

  const [own, signaling] = policiesOf({ ...setup, graph: found.graph }).map(
    (policy) => evaluate({ ...setup.scenario, policy }).cost,
  );
  expect(own).toBeGreaterThanOrEqual(found.searchBound);
  expect(own).toBeLessThan(1.01 * found.searchBound);
  expect(own).toBeLessThan(0.85 * signaling);
});
