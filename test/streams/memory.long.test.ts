import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { outputOf, start } from '../support/processes.js';

test('ten million slots fit a small heap and a small stack', async () => {
  const program = `
    import { longRunCost, signaling, simulate } from 'tacit-routing';
    import { take } from 'rxjs';
    simulate({ arrival: 0.4, service: 0.5, policy: signaling() })
      .pipe(take(1e7), longRunCost())
      .subscribe(({ slots }) => console.log(slots));`;
  const limits = ['--max-old-space-size=32', '--stack-size=200', '--input-type=module'];
  expect(
    await outputOf(start(process.execPath, [...limits, '-e', program], { cwd: ROOT }).ended),
  ).toContain('10000000');
});
