export { indexLabels, labelAndSendPairs, openLabels, sendPairs } from './labels';
export { sortPairs, writePairs } from './write-pairs';
