// Reads a plot back as a person would: by its words, and by its axes' labels.
import { laidOut } from '../../src/node/plots/sheet.js';

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };

export const svgOf = (sheet) => laidOut(sheet).svg;

export const wordsIn = (svg) =>
  [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, words]) =>
    words.replace(/&(\w+);/g, (_, name) => ENTITIES[name]),
  );

export const captionOf = (svg) => wordsIn(svg.slice(svg.indexOf('class="caption"'))).join(' ');

export const legendOf = (svg) =>
  wordsIn(svg.slice(svg.indexOf('class="legend"'), svg.indexOf('class="caption"')));

/** The content of each group of a class. Such groups hold no others. */
export const groupsIn = (svg, name) =>
  [...svg.matchAll(new RegExp(`<g class="${name}"[^>]*>(.*?)</g>`, 'g'))].map(([, inner]) => inner);

export const numberOf = (label) =>
  Number(
    label
      .replaceAll(',', '')
      .replace(/(^|×)10([⁻⁰¹²³⁴-⁹]+)/, (_, times, power) => `${times ? '' : 1}e${power}`)
      .normalize('NFKC')
      .replaceAll('−', '-'),
  );

/** The value at a place on the first labelled axis, from its first and last labels. */
export function axisOf(svg, name, log = false) {
  const [ticks] = groupsIn(svg, `${name}-ticks`);
  const baseline = name === 'y' ? 0.35 * 11 : 0;
  const places = [...ticks.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g'))].map(
    ([, place]) => place - baseline,
  );
  const values = wordsIn(ticks)
    .map(numberOf)
    .map((value) => (log ? Math.log(value) : value));
  return (place) => {
    const share = (place - places[0]) / (places.at(-1) - places[0]);
    const value = values[0] + share * (values.at(-1) - values[0]);
    return log ? Math.exp(value) : value;
  };
}

export const pointsIn = (text) =>
  [...text.matchAll(/(-?[\d.]+),(-?[\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);

/** The centres of the round markers, which are the first series'. */
export const circlesIn = (markup) =>
  [...markup.matchAll(/<circle cx="([^"]*)" cy="([^"]*)"/g)].map(([, x, y]) => [+x, +y]);

export const pathsIn = (markup, having = '') =>
  [...markup.matchAll(/<path d="([^"]*)"([^>]*)>/g)]
    .filter(([, , attributes]) => attributes.includes(having))
    .map(([, d]) => d);
