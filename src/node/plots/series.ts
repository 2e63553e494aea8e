// How series are told apart: by a name, and by a marker and a dash as much as by a colour.
import { INK, lines, pointsText, tag, text, type Point } from './svg.js';

/** After Okabe and Ito, whose colours readers with colour blindness can tell apart. */
export const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#00875f',
  '#b8569a',
  '#b87f00',
  '#3a9ad0',
  '#555555',
];
const DASHES = [undefined, '7 3', '2 2.5', '8 2.5 2 2.5', '13 3'];

/** Corners on the unit circle from the top, each `radii` in turn from the middle. */
function polygon(corners: number, turn: number, ...radii: number[]): Point[] {
  return Array.from({ length: corners }, (_, corner) => {
    const angle = (2 * Math.PI * (corner + turn)) / corners;
    const radius = radii[corner % radii.length];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

const SHAPES = {
  circle: null,
  square: polygon(4, 0.5, 1.25),
  up: polygon(3, 0, 1.35),
  diamond: polygon(4, 0, 1.3),
  down: polygon(3, 0.5, 1.35),
  star: polygon(10, 0, 1.55, 0.65),
  cross: polygon(8, 1, 1.5, 0.45),
} as const;
type Shape = keyof typeof SHAPES;

export interface Style {
  readonly colour: string;
  readonly dash?: string;
  /** A number is written out, where the shapes have run out. */
  readonly marker?: Shape | number;
  /** Hollow markers are the larger, so that a filled one at the same place stays in sight. */
  readonly hollow?: boolean;
}

export const BOUND: Style = { colour: INK, dash: '4 3' };

/** No two indices have the same marker. */
export function styleOf(index: number): Style {
  const shapes = Object.keys(SHAPES) as Shape[];
  return {
    colour: COLOURS[index % COLOURS.length],
    dash: DASHES[index % DASHES.length],
    marker: index < 2 * shapes.length ? shapes[index % shapes.length] : index + 1,
    hollow: index % 2 === 1,
  };
}

export function marker({ colour, marker, hollow }: Style, [x, y]: Point, size = 1): string {
  if (marker === undefined) return '';
  if (typeof marker === 'number') {
    const look = { fill: colour, 'font-size': 10 * size, 'text-anchor': 'middle' };
    const disc = tag('circle', { cx: x, cy: y, r: 7 * size, fill: 'white', opacity: 0.8 });
    return disc + text(String(marker), [x, y], look);
  }
  const radius = size * (hollow ? 4.2 : 3.2);
  const paint = hollow ? { fill: 'none', stroke: colour, 'stroke-width': 1.3 } : { fill: colour };
  const corners = SHAPES[marker]?.map(([dx, dy]): Point => [x + radius * dx, y + radius * dy]);
  return corners
    ? tag('polygon', { points: pointsText(corners), ...paint })
    : tag('circle', { cx: x, cy: y, r: radius, ...paint });
}

export function stroke(style: Style, stretches: readonly (readonly Point[])[]): string {
  return lines(stretches, {
    stroke: style.colour,
    'stroke-width': style === BOUND ? 1 : 1.5,
    'stroke-dasharray': style.dash,
    'stroke-linejoin': 'round',
  });
}

/** An interval from one point to another, level or upright, with a cap at each end. */
export function errorBar({ colour }: Style, from: Point, to: Point): string {
  if (from[0] === to[0] && from[1] === to[1]) return '';
  const [dx, dy] = from[0] === to[0] ? [3, 0] : [0, 3];
  const caps = [from, to].map(([x, y]): Point[] => [
    [x - dx, y - dy],
    [x + dx, y + dy],
  ]);
  return lines([[from, to], ...caps], { class: 'interval', stroke: colour });
}

/** Each name without the folders that it does not need to differ from the others. */
export function shortNames(names: readonly string[]): string[] {
  const tail = (name: string, parts: number): string => name.split(/[/\\]/).slice(-parts).join('/');
  return names.map((name) => {
    const clashes = (parts: number): boolean =>
      names.some((other) => other !== name && tail(other, parts) === tail(name, parts));
    let parts = 1;
    while (parts < name.length && clashes(parts)) parts++;
    return tail(name, parts);
  });
}
