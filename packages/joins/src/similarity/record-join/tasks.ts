export { fewEdgesIn, listRange, matchedIn } from './record-lists.ts';
