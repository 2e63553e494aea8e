// The solver's proofs, from the start of the paper's section 5.3.
import { check, Rounds, tacit, type Options } from './measure.js';

export default function solver(options: Options): void {
  console.log('The solver');
  for (const horizon of ['10', '100']) {
    const scenario = ['--arrival', '0.1', '--initial', '3,{1: 0.9, 5: 0.1}', '--horizon', horizon];
    const rounds = new Rounds(options, () => tacit('solve', ...scenario, '--json'));
    for (const { output } of rounds.all) {
      const { cost, searchBound } = JSON.parse(output);
      check(`the bound at horizon ${horizon}`, searchBound, cost, 1e-6 * cost);
    }
    rounds.figure(
      `\`solve\` proves the best policy, horizon ${horizon}`,
      ({ seconds }) => seconds,
      {
        unit: 's',
      },
    );
  }
}
