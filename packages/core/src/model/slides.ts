// What a job's `lecture` gives to the views, as plain data. Every string is shown as text, and never read as markup.

/** One screen of a lecture. */
export interface Slide {
  title: string;
  /** One sentence. */
  caption: string;
  /** The name of the `sc.phase` that it is about. The report links the slide to that phase's steps. */
  phase?: string;
  /** Side by side. One or two fit a screen. */
  figures: Figure[];
}

export type Figure = TableFigure | PlotFigure | BarsFigure | FunnelFigure;

/** Up to 16 rows fit a screen. */
export interface TableFigure {
  kind: 'table';
  columns: string[];
  rows: {
    /** A cell is a text, or a list of words of which some may be marked. */
    cells: (string | { word: string; marked?: boolean }[])[];
    /** The labels of the points that the row is about. A click on it lights them, on this slide and on the others. */
    about?: string[];
    /** Sets the row apart as a success, or as of no further interest. */
    tone?: 'good' | 'faint';
  }[];
}

/** Labelled points on a plane, with both axes to one scale. The terminal leaves it out. */
export interface PlotFigure {
  kind: 'plot';
  points: { label: string; x: number; y: number }[];
  /** Pairs of labels to join by a line. */
  links?: [string, string][];
  /** The radius of a circle around the point that is lit, or else around the first. */
  radius?: number;
  /** What to write in that circle. */
  radiusLabel?: string;
  /** The width of the square cells of a grid that has a corner at (0, 0). Each is named by its column and row. */
  cellWidth?: number;
}

export interface BarsFigure {
  kind: 'bars';
  bars: { label: string; value: number }[];
}

/** The counts of the `sc.funnel` that has this name. */
export interface FunnelFigure {
  kind: 'funnel';
  name: string;
}
