// The points or rectangles of a file, and the queries on them.
import { BadLine, type Context, type RDD, UsageError } from 'kindling';
import { isOnGlobe } from '../../options.ts';
import { fieldsOf, type Figure, parseFigure, POINT, RECTANGLE } from '../figures.ts';
import { pointsIn, rectanglesAround, RowMatches } from '../filters.ts';
import type { Matches } from '../matches.ts';
import { PointJoin } from '../point-join.ts';
import type { Rows } from '../rows.ts';
import type { Radius } from '../shapes.ts';
import { isWkt } from '../wkt.ts';
import { orderWithYFirst } from './axes.ts';
import { OFF_THE_GLOBE } from './read-figures.ts';

/** What has been found out about a file. */
export interface FigureFile {
  path: string;
  km: boolean;
  /** Whether its column of y stands before that of x. Undefined for lines that do not name their axes. */
  yFirst?: boolean;
  /** Whether a line is a figure and nothing else. */
  isBare: boolean;
  /** The rows, as x, y. `yFirst` matters only to a file that does not say so itself. */
  read(yFirst: boolean): RDD<Rows>;
}

/**
 * Points or rectangles from {@link FigureFiles}. A constant is text such as `1.5,2` or `0,0,3,3`, with its axes in the
 * order of the file's columns, or WKT.
 */
export class FigureSet {
  /** @internal */
  constructor(
    private readonly sc: Context,
    private readonly file: FigureFile,
  ) {}

  /** The points in a rectangle. */
  inside(rectangle: string): FigureSet {
    return this.filter(rectangle, RECTANGLE, (points, corners) => pointsIn(points, corners, 0));
  }

  /** The points within a distance of a point. */
  near(point: string, distance: number): FigureSet {
    return this.filter(point, POINT, (points, centre) => {
      if (this.file.km && !isOnGlobe(centre[0], centre[1])) throw new UsageError(`'${point}': ${OFF_THE_GLOBE}.`);
      return pointsIn(points, centre, this.radiusOf(distance));
    });
  }

  /** The rectangles that hold a point. */
  around(point: string): FigureSet {
    return this.filter(point, POINT, rectanglesAround);
  }

  /** The figures themselves, in the order of their file. */
  rows(): Matches {
    return new RowMatches(this.file.read(this.file.yFirst ?? false));
  }

  /** The pairs of one of these points and a rectangle that holds it. */
  rangeJoin(rectangles: FigureSet): Matches {
    return new PointJoin(this.readBeside(rectangles), rectangles.readBeside(this));
  }

  /** The pairs of one of these points and one of the others within the distance. */
  distanceJoin(points: FigureSet, distance: number): Matches {
    return new PointJoin(this.readBeside(points), points.readBeside(this), this.radiusOf(distance));
  }

  private radiusOf(distance: number): Radius {
    return this.file.km ? { km: distance } : distance;
  }

  /** Two files of bare figures, only one of which has a header, most likely have their axes in the same order. */
  private readBeside({ file: other }: FigureSet): RDD<Rows> {
    const { path, yFirst, read } = this.file;
    if (yFirst === undefined && other.yFirst) {
      const order = other.isBare ? `y,x, as ${other.path} does` : `x,y, although ${other.path} has y first`;
      this.sc.notice(
        `${path} does not name its axes, and is taken to have them as ${order}. A header would settle it.`,
      );
    }
    return read(yFirst ?? (other.isBare && other.yFirst === true));
  }

  private filter(
    text: string,
    figure: Figure,
    keep: (rows: RDD<Rows>, constant: Float64Array) => RDD<Rows>,
  ): FigureSet {
    const { sc, file } = this;
    const read = (yFirst: boolean): RDD<Rows> => {
      const isTurned = yFirst && !isWkt(text);
      if (isTurned && file.yFirst) sc.notice(`${file.path} has y, or the latitude, first. So does '${text}', then.`);
      return keep(file.read(yFirst), parseConstant(text, figure, isTurned ? orderWithYFirst(figure) : undefined));
    };
    return new FigureSet(sc, { ...file, read });
  }
}

function parseConstant(text: string, figure: Figure, order?: number[]): Float64Array {
  try {
    return parseFigure(fieldsOf(text), figure, order);
  } catch (error) {
    throw error instanceof BadLine ? new UsageError(`'${text}': ${error.message}.`) : error;
  }
}
