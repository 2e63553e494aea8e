// Words in place of a policy's numbers, as in `threshold:k`, which a sweep fills in at each point.
import { refuse } from '../../model/checks.js';
import { show } from '../../model/errors.js';
import { coordinatesOf, type Axis } from './grid.js';

const WORD = /(?<=:)[a-z_]\w*(?=[:+]|$)/gi;

/** The words among a policy's numbers and modifiers. */
export function parametersIn(suffix: string): string[] {
  return suffix.match(WORD) ?? [];
}

/** A policy's numbers and modifiers at a point. A varied key of the scenario serves as a word too. */
export function suffixAt(suffix: string, axes: readonly Axis[], point: number): string {
  return suffix.replace(WORD, (word) => {
    const at = axes.findIndex(({ name }) => name === word);
    if (at >= 0) return String(coordinatesOf(axes, point)[at]).replace('e+', 'e');
    refuse(
      'policy',
      `${show(word)} is not a number, and is not varied. Give a number, or add --vary ${word}=1:6:1.`,
    );
  });
}
