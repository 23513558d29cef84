export { closeDictionary, emptyDictionary, openDictionary, termCount } from './dictionary';
export { addFields, idsAscend, openReader, readPlacedLines, readPlainLines, recordsRead } from './read-records';
export { addIdKeys, idsOfFirstSide, numberIds, numberTerms, sendKeys } from './number-keys';
