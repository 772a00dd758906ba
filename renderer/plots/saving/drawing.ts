const SVG = 'http://www.w3.org/2000/svg';
const PADDING = 16;
const LINE_HEIGHT = 20;

const SHAPES = new Set(['path', 'rect', 'circle', 'text']);
const GEOMETRY = ['d', 'x', 'y', 'width', 'height', 'cx', 'cy', 'r', 'transform'];
const PAINT = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'stroke-linecap',
  'stroke-linejoin',
];
const TYPE = ['font-size', 'font-weight', 'text-anchor'];

export interface Drawing {
  readonly text: string;
  readonly width: number;
  readonly height: number;
}

function create(name: string, attributes: Record<string, string | number>, text = ''): Element {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  // XML has no way to write most control characters.
  element.textContent = text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
  return element;
}

/** The shapes under `root`, each with its computed style written out. Halos are left behind. */
function styledShapes(root: Element): Element[] {
  return [...root.querySelectorAll('*')]
    .filter((shape) => SHAPES.has(shape.localName) && !shape.closest('defs'))
    .map((shape) => {
      const style = getComputedStyle(shape);
      const attributes: Record<string, string> = {};
      for (const name of GEOMETRY) {
        const value = shape.getAttribute(name);
        if (value !== null) attributes[name] = value;
      }
      for (const name of shape.localName === 'text' ? ['fill', ...TYPE] : PAINT) {
        attributes[name] = style.getPropertyValue(name).replaceAll('px', '');
      }
      return create(shape.localName, attributes, shape.textContent);
    });
}

function placed(x: number, y: number, children: readonly Element[]): Element {
  const group = create('g', { transform: `translate(${x} ${y})` });
  group.append(...children);
  return group;
}

/** The legend in as many lines as it needs, and the height at which it ends. */
function legendOf(figure: Element, width: number, top: number): [Element[], number] {
  let [x, y] = [0, top];
  const entries = [...figure.querySelectorAll('.plot-legend [aria-pressed=true]')].map((entry) => {
    // The reader's font may run wider than ours.
    const length = 40 + 1.1 * (entry.querySelector('span')?.scrollWidth ?? 0);
    if (x > 0 && x + length > width) [x, y] = [0, y + LINE_HEIGHT];
    const swatch = entry.querySelector('svg');
    const label = create('text', { x: 26, y: 8, 'font-size': 12 }, entry.textContent);
    const group = placed(PADDING + x, y, [...(swatch ? styledShapes(swatch) : []), label]);
    x += length;
    return group;
  });
  return [entries, y + LINE_HEIGHT];
}

/** The figure as it is on screen, as an SVG document that needs no style sheet. */
export function drawingOf(figure: Element, title: string): Drawing {
  const chart = figure.querySelector('.plot-chart');
  if (!chart) throw new Error('The plot has not been drawn.');
  const style = getComputedStyle(figure);
  const [legend, top] = legendOf(figure, chart.clientWidth, PADDING + LINE_HEIGHT + 4);
  const width = chart.clientWidth + 2 * PADDING;
  const height = top + chart.clientHeight + PADDING;
  const root = create('svg', {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    fill: style.color,
    'font-family': `${style.fontFamily}, Arial, sans-serif`,
  });
  root.append(
    create('title', {}, title),
    create('rect', { width, height, fill: style.getPropertyValue('--plot-paper') }),
    create('text', { x: PADDING, y: PADDING + 12, 'font-size': 14, 'font-weight': 600 }, title),
    ...legend,
    placed(PADDING, top, styledShapes(chart)),
  );
  return { text: new XMLSerializer().serializeToString(root), width, height };
}
