// Places boxes with dagre and joins them with arrows. All is in rem, so that it scales with the text.
import dagre from '@dagrejs/dagre';
import { svg } from '../dom.ts';

export interface Box {
  id: string;
  element: HTMLElement;
  /** The box of a phase, which is drawn around those that name it. */
  within?: Box;
}

export interface Arrow {
  from: string;
  to: string;
  kind: string;
}

interface Point {
  x: number;
  y: number;
}

/** dagre is tuned to pixels, so it works in sixteenths of a rem. */
const UNIT = 16;
const rem = (units: number): string => `${units / UNIT}rem`;
const HEAD = 8;

/** The boxes must be in `canvas` already, so that they can be measured. */
export function layOut(canvas: HTMLElement, boxes: Box[], arrows: Arrow[], direction: 'LR' | 'TB'): void {
  const scale = UNIT / parseFloat(getComputedStyle(document.documentElement).fontSize);
  const groups = [...new Set(boxes.flatMap(({ within }) => within ?? []))];
  const graph = new dagre.graphlib.Graph({ compound: true });
  const spacing =
    direction === 'TB'
      ? { ranksep: 16, nodesep: 12 }
      : groups.length > 0
        ? { ranksep: 30, nodesep: 36, edgesep: 16 }
        : { ranksep: 48, nodesep: 12, edgesep: 8 };
  graph.setGraph({ rankdir: direction, ...spacing });
  for (const { id } of groups) graph.setNode(id, {});
  for (const { id, element, within } of boxes) {
    const { width, height } = element.getBoundingClientRect();
    graph.setNode(id, { width: width * scale, height: height * scale });
    if (within) graph.setParent(id, within.id);
  }
  for (const { from, to } of arrows) graph.setEdge(from, to, {});
  dagre.layout(graph);

  for (const { id, element } of [...groups, ...boxes]) {
    const { x, y, width, height } = graph.node(id);
    Object.assign(element.style, { left: rem(x - width / 2), top: rem(y - height / 2) });
    if (!boxes.some((box) => box.id === id)) Object.assign(element.style, { width: rem(width), height: rem(height) });
  }
  const { width = 0, height = 0 } = graph.graph();
  Object.assign(canvas.style, { width: rem(width), height: rem(height) });
  const paths = arrows.map(({ from, to, kind }) => arrowThrough(graph.edge(from, to).points, kind));
  canvas.append(svg('svg', { class: 'arrows', viewBox: `0 0 ${width} ${height}`, 'aria-hidden': 'true' }, paths));
}

function arrowThrough(points: Point[], kind: string): SVGElement {
  const tip = points.at(-1)!;
  const bends = points.slice(1, -1).map((bend, index, all) => {
    const next = all[index + 1];
    const end = next ? { x: (bend.x + next.x) / 2, y: (bend.y + next.y) / 2 } : tip;
    return `Q${bend.x} ${bend.y} ${end.x} ${end.y}`;
  });
  const degrees = (Math.atan2(tip.y - points.at(-2)!.y, tip.x - points.at(-2)!.x) * 180) / Math.PI;
  return svg(
    'g',
    { class: kind },
    svg('path', { class: 'shaft', d: `M${points[0].x} ${points[0].y}${bends.join('')}L${tip.x} ${tip.y}` }),
    svg('path', {
      class: 'head',
      d: `M0 0L${-HEAD} ${HEAD / 2}V${-HEAD / 2}z`,
      transform: `translate(${tip.x} ${tip.y}) rotate(${degrees})`,
    }),
  );
}
