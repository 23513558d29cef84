// What bandjoin, spatial and spatial-sql share.
export { batchBytesFor, batchesOf, nestedBatches } from './batches.ts';
export { fieldsOf, type Figure, FIGURE_FORMS, parseFigure, POINT, RECTANGLE } from './figures.ts';
export { contentsOf, drawGrid, fillGrid, routePoints, routeShapes } from './grid.ts';
export { type Listing, type Page, pairLines, pairsPerPartition, type Patch, showLines, type Side } from './listing.ts';
export { PointSet } from './point-set.ts';
export { countBelow } from './ranked-points.ts';
export { readFigures } from './read-figures.ts';
export { countInShapes, listInShapes } from './regions.ts';
export { RowBuffer, rowIds, type Rows, showRows } from './rows.ts';
export { Rectangles, shapesOf } from './shapes.ts';
export { measureRows, partitionsToFit, sampleRows } from './survey.ts';
