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

export { connectedComponents } from './graph/connected-components.ts';

// For the jobs that teach the join a record at a time.
export type { Fate, JoinDescription, RankedTerms } from './similarity/lesson/join-description.ts';
export { joinLecture } from './similarity/lesson/join-lecture.ts';
export { type IdPair, type LineRecord, readPairs, readRecords, savePairs } from './similarity/lesson/textbook-files.ts';
