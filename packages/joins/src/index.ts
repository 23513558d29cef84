// `kindling/joins`: what the join jobs share. The stages themselves, as RDD code, are in jobs/simjoin/.
export { words } from './words.ts';
export * from './geometry/index.ts';
export { compareIds, idKey } from './id-order.ts';
export { probingPrefix, splitTerms } from './terms.ts';
export { spellNumber } from './spell-number.ts';
export { instantiateKernels, type KernelExports } from './wasm/load.ts';
export { type AnyBlock, copyParcel, type Parcel, summaries, type SummaryOf, targetOf } from './blocks.ts';
export type { RidPair } from './rows.ts';
export { boundsOf, pooled, type Sample, weightOf } from './sample.ts';
export { fewestPartitions, partitionsFor, startsOf, sumOf } from './sizing.ts';

// Token ordering
export { checkId, type Fields, isHeaderLine, parseCoordinate, parseRecord, type Space } from './read/fields.ts';
export {
  type Parsed,
  type PartitionSummary,
  type Raw,
  readPartition,
  type ReadSettings,
} from './read/read-partition.ts';
export { recordsIn } from './read/records-in.ts';
export { sampleOfIdKeys, sendIds, sendTerms } from './order/send-keys.ts';
export { type IdCounts, type NumberedIds, numberIds, numberTerms, replies, type Replies } from './order/number-keys.ts';
export { rankTerms } from './order/token-order.ts';
export { idsAscend, type Numbering } from './order/numbering.ts';
export { type RankedRecord, rankedRecords } from './order/ranked-records.ts';

// RID pairs
export { type Plan, planGroups, type Population, type Thresholds } from './pairs/plan.ts';
export { type Routed, routeRecords } from './pairs/route-records.ts';
export { joinGroup } from './pairs/join-group.ts';
export { tellFunnel } from './pairs/outcomes.ts';
export { packPairs, type Paired, type PairSummary } from './pairs/pair-blocks.ts';

// Record join
export { type LabelTotals, rangesOfResult, type RidRanges } from './result/ranges.ts';
export { type Labelled, type LabelParcel, sendLabels } from './result/labels.ts';
export { labelPairs, sendPairs } from './result/send-pairs.ts';
export { type Layout, type TextBlock, writePairs } from './result/write-pairs.ts';

// The join as a lesson
export { labelsOnly, type Legend, legendOf, tokenOrderOf } from './lesson/legend.ts';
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
} from './lesson/show.ts';
export { explainPair } from './lesson/why.ts';

// Weighted sets, for tweetjoin
export { BAG_FILTERS, joinBags } from './weighted/join-bags.ts';
export { groupsForBags, packBags, ranksAsRead, routeBags, showBags } from './weighted/route-bags.ts';

// Word vectors
export { binaryFormatOf, formatOfLine, type VectorFormat } from './vectors/format.ts';
export { type Nearness, nearestOf, type Neighbour, searchNeighbours } from './vectors/nearest.ts';
export { readBinaryVectors } from './vectors/read-binary.ts';
export { readTextVectors } from './vectors/read-text.ts';
export { pickRows, queriesOf, showVectors, type VectorBlock, wordRows } from './vectors/vector-block.ts';
