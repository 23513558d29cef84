export { similarityJoin, type SimilarityJoinOptions } from './similarity/similarity-join.ts';
export type { SimilarPair } from './similarity/record-join/whole-pairs.ts';
export type { Measure } from './similarity/measures/measures.ts';
export { plainWords, trigrams, words } from './words.ts';

// The three stages of the similarity join, and the way into them from files.
export { openRecords } from './similarity/input/open-records.ts';
export type { Input } from './similarity/input/source.ts';
export { joinOptions, placeOptions } from './similarity/input/options.ts';
export { lessonFor } from './similarity/lesson/lesson.ts';
export { orderTokens, type Records } from './similarity/token-ordering/order-tokens.ts';
export { findRidPairs, type RidPairs } from './similarity/rid-pairs/find-rid-pairs.ts';
export { joinRecords } from './similarity/record-join/join-records.ts';

export { bandJoin, type BandJoinOptions, countBandJoin } from './spatial/operators/band-join.ts';
export { countDistanceJoin, distanceJoin, type DistanceJoinOptions } from './spatial/operators/distance-join.ts';
export { type Corners, countRangeJoin, rangeJoin, type RangeJoinOptions } from './spatial/operators/range-join.ts';
export { connectedComponents } from './graph/connected-components.ts';

// For the jobs that teach the join a record at a time.
export type { Fate, JoinDescription, RankedTerms } from './similarity/lesson/join-description.ts';
export { joinLecture } from './similarity/lesson/join-lecture.ts';
export { stagesLecture } from './similarity/lesson/stages-lecture.ts';
export { type IdPair, type LineRecord, readPairs, readRecords, savePairs } from './similarity/lesson/textbook-files.ts';

// The spatial and band joins on files, with no object for each row.
export { FigureFiles, type FigureOptions, figureOptions } from './spatial/input/figure-files.ts';
export type { FigureSet } from './spatial/input/figure-set.ts';
export { readValues, type Values } from './spatial/input/values.ts';
export type { Matches } from './spatial/matches.ts';
