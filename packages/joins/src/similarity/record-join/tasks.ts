export { fewEdgesIn, listRange, matchedIn } from './record-lists.ts';
export { wholePairs } from './whole-pairs.ts';
