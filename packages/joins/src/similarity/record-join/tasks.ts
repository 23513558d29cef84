export { eachRecord, fewEdgesIn, matchedIn } from './record-lists.ts';
