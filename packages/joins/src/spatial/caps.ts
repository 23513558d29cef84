// Discs on the globe, which geometry calls caps. x is longitude and y is latitude, in degrees.
import { type Box, type Chord, COVERS, CUTS, MISSES, type Shapes } from './shape.ts';

const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;
/** Far more than rounding can move a result: as a share of it, or in degrees. */
const MARGIN = 1e-9;

function haversine(degrees: number): number {
  const sine = Math.sin((degrees * RADIANS) / 2);
  return sine * sine;
}

/** The angle that has this haversine. Past either end of its range, every angle or none has a smaller one. */
function degreesOf(value: number): number {
  return value >= 1 ? Infinity : value >= 0 ? (2 * Math.asin(Math.sqrt(value))) / RADIANS : -Infinity;
}

/** The definition: the great-circle distance, by the haversine formula. */
export function kilometresBetween(ax: number, ay: number, bx: number, by: number): number {
  const value = haversine(by - ay) + Math.cos(ay * RADIANS) * Math.cos(by * RADIANS) * haversine(bx - ax);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(value)));
}

export class Caps implements Shapes {
  /** The haversine of the radius, rounded up and down by the margin. */
  private readonly outer: number;
  private readonly inner: number;
  /** The radius in degrees of latitude, rounded up. */
  private readonly height: number;
  private readonly chord: Chord = new Float64Array(4);

  constructor(
    private readonly centres: Float64Array,
    private readonly kilometres: number,
  ) {
    const degrees = kilometres / EARTH_RADIUS_KM / RADIANS;
    const value = degrees > 180 + MARGIN ? 2 : haversine(degrees);
    this.outer = value * (1 + MARGIN) + 1e-24;
    this.inner = value * (1 - MARGIN) - 1e-24;
    this.height = degreesOf(this.outer);
  }

  holds(shape: number, x: number, y: number): number {
    const { centres } = this;
    if (Math.abs(y - centres[2 * shape + 1]) > this.height) return 0;
    return +(kilometresBetween(centres[2 * shape], centres[2 * shape + 1], x, y) <= this.kilometres);
  }

  relationTo(shape: number, box: Box): number {
    if (this.top(shape) < box[1] || this.bottom(shape) > box[3]) return MISSES;
    const { chord } = this;
    this.findChord(shape, box, chord);
    if (chord[0] > box[2] || chord[3] < box[0]) return MISSES;
    return chord[1] <= box[0] && box[2] <= chord[2] ? COVERS : CUTS;
  }

  spans(): boolean {
    return false;
  }

  bottom(shape: number): number {
    return this.centres[2 * shape + 1] - this.height;
  }

  top(shape: number): number {
    return this.centres[2 * shape + 1] + this.height;
  }

  /** Solves the haversine formula for the longitude, with each other term at its least, and then at its greatest. */
  findChord(shape: number, box: Box, chord: Chord): void {
    const y = this.centres[2 * shape + 1];
    const [south, north] = [box[1], box[3]];
    const cosine = Math.cos(y * RADIANS);
    const narrowest = cosine * Math.cos(Math.max(-south, north) * RADIANS);
    const outer = degreesOf((this.outer - haversine(Math.max(south - y, y - north, 0))) / narrowest) + MARGIN;
    const farthest = Math.max(y - south, north - y);
    const widest = farthest > this.height ? 0 : cosine * Math.cos(Math.max(south, -north, 0) * RADIANS);
    const inner = widest > 0 ? degreesOf((this.inner - haversine(farthest)) / widest) - MARGIN : -Infinity;

    // Longitudes repeat every 360 degrees. Take the copy of the cap that is nearest, unless the box meets another too.
    const longitude = this.centres[2 * shape];
    const x = longitude - 360 * Math.round((longitude - (box[0] + box[2]) / 2) / 360);
    const reach = x - outer + 360 <= box[2] || x + outer - 360 >= box[0] ? Infinity : outer;
    chord[0] = x - reach;
    chord[1] = x - inner;
    chord[2] = x + inner;
    chord[3] = x + reach;
  }
}
