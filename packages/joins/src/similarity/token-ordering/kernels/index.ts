export { closeDictionary, emptyDictionary, openDictionary, termCount } from './dictionary';
export { addFields, openReader, recordsRead, recordsWithoutTerms } from './add-record';
export { readPlacedLines, readPlainLines } from './read-lines';
export { lastAscendingId } from './id-order';
export { readRows } from './read-rows';
export { addIdKeys, idsOfFirstSide, numberIds, numberTerms, sendKeys } from './number-keys';
