export { indexLabels, labelAndSendPairs, openLabels, sendPairs } from './labels';
export { copyPairs, sortPairs, writePairs } from './write-pairs';
