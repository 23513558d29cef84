export { indexLabels, labelAndSendPairs, openLabels, sendPairs } from './labels';
export { sortPairs } from './sort-pairs';
export { copyPairs, writePairs } from './write-pairs';
