// The insides that version 0.1.0 exported. Programs may use them, so they keep working. Add nothing here.
export { batchBytesFor, batchesOf, nestedBatches } from './spatial/batches.ts';
export { fieldsOf, type Figure, FIGURE_FORMS, parseFigure, POINT, RECTANGLE } from './spatial/figures.ts';
export { contentsOf, drawGrid, fillGrid } from './spatial/grid.ts';
export { routePoints, routeShapes } from './spatial/routing.ts';
export {
  type Listing,
  type Page,
  pairLines,
  pairsPerPartition,
  type Patch,
  showLines,
  type Side,
} from './spatial/listing.ts';
export { PointSet } from './spatial/point-set.ts';
export { countBelow } from './spatial/ranked-points.ts';
export { readFigures } from './spatial/input/read-figures.ts';
export { countInShapes, listInShapes } from './spatial/regions.ts';
export { RowBuffer, rowIds, type Rows, showRows } from './spatial/rows.ts';
export { Rectangles, shapesOf } from './spatial/shapes.ts';
export { measureRows, partitionsToFit, sampleRows } from './spatial/survey.ts';
export { compareIds, idKey } from './id-order.ts';
export { probingPrefix, splitTerms } from './terms.ts';
export { spellNumber } from './spell-number.ts';
export { instantiateKernels, type KernelExports } from './wasm/load.ts';
export { type AnyBlock, copyParcel, type Parcel, summaries, type SummaryOf, targetOf } from './blocks.ts';
export type { RidPair } from './rows.ts';
export { boundsOf, pooled, type Sample, weightOf } from './sample.ts';
export { fewestPartitions, partitionsFor, startsOf, sumOf } from './sizing.ts';

// Token ordering
export {
  checkId,
  type Fields,
  isHeaderLine,
  parseCoordinate,
  parseRecord,
  type Space,
} from './similarity/input/fields.ts';
export { type Parsed, type PartitionSummary } from './similarity/token-ordering/read-partition.ts';
export { type Raw, type ReadSettings, recordsIn } from './similarity/input/raw.ts';
export { sampleOfIdKeys, sendIds, sendTerms } from './similarity/token-ordering/send-keys.ts';
export {
  type IdCounts,
  type NumberedIds,
  numberIds,
  numberTerms,
  replies,
  type Replies,
} from './similarity/token-ordering/number-keys.ts';
export type { Labelled } from './similarity/token-ordering/rids.ts';
export { rankTerms } from './similarity/token-ordering/token-order.ts';
export { idsAscend, type Numbering } from './similarity/token-ordering/numbering.ts';
export { type RankedRecord, rankedRecords } from './similarity/token-ordering/ranked-records.ts';

// RID pairs
export { type Plan, planGroups, type Population, type Thresholds } from './similarity/rid-pairs/plan.ts';
export { type Routed, routeRecords } from './similarity/rid-pairs/route-records.ts';
export { joinGroup } from './similarity/rid-pairs/join-group.ts';
export { tellFunnel } from './similarity/rid-pairs/outcomes.ts';
export { packPairs, type Paired, type PairSummary } from './similarity/rid-pairs/pair-blocks.ts';

// Record join
export { type LabelTotals, rangesOfResult, type RidRanges } from './similarity/record-join/ranges.ts';
export { type LabelParcel, sendLabels } from './similarity/record-join/labels.ts';
export { labelPairs, sendPairs } from './similarity/record-join/send-pairs.ts';
export { type Layout, type TextBlock, writePairs } from './similarity/record-join/write-pairs.ts';

// The join as a lesson
export { labelsOnly, type Legend, legendOf, tokenOrderOf } from './similarity/lesson/legend.ts';
export {
  ridPairLines,
  showChunk,
  showIds,
  showLabels,
  showNumbered,
  showNothing,
  showPairs,
  showParsed,
  showProjection,
  showRouted,
  showTermCounts,
  showText,
  showTokenOrder,
} from './similarity/lesson/show.ts';
export { readAndRemember as readPartition } from './similarity/lesson/origins.ts';
export { explainPair } from './similarity/lesson/why.ts';

// Weighted sets, for tweetjoin
export {
  BAG_FILTERS,
  joinBags,
  groupsForBags,
  packBags,
  ranksAsRead,
  routeBags,
  showBags,
} from './similarity/rid-pairs/released-bags.ts';

// Word vectors
export { binaryFormatOf, formatOfLine, type VectorFormat } from './vectors/format.ts';
export { type Nearness, nearestOf, type Neighbour, searchNeighbours } from './vectors/nearest.ts';
export { readBinaryVectors } from './vectors/read-binary.ts';
export { readTextVectors } from './vectors/read-text.ts';
export { pickRows, queriesOf, showVectors, type VectorBlock, wordRows } from './vectors/vector-block.ts';
