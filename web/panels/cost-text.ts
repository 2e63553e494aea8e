import type { Figure } from '../worker/costs.js';

export function figure(value: number, digits: number, rounding?: 'floor' | 'ceil'): string {
  return value.toLocaleString('en', {
    maximumSignificantDigits: digits,
    roundingMode: rounding,
    notation: value >= 1e12 || (value > 0 && value < 1e-6) ? 'scientific' : 'standard',
  } as Intl.NumberFormatOptions);
}

/** A figure, and how it was found. An estimate is only ever its interval, rounded outwards. */
export function figureTexts(found: Figure | undefined): [value: string, method: string] {
  if (found === undefined) return ['computing…', ''];
  if (typeof found === 'string') return [found, ''];
  if (typeof found === 'number') return [figure(found, 6), 'exact'];
  return [`${figure(found[0], 3, 'floor')} to ${figure(found[1], 3, 'ceil')}`, 'simulated, 95%'];
}
