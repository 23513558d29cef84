import { isAscii } from 'node:buffer';
import { countLineEnds, lineEnd, lineStart } from './line-ends.ts';

// Bytes 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Some releases of Node decode them as Latin-1.
const UPPER_CONTROLS = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

/** The five bytes that mean nothing in Windows-1252 become U+FFFD. */
export function decodeWindows1252(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => UPPER_CONTROLS[byte.charCodeAt(0) - 0x80]);
}

/**
 * Any bytes can be read as Windows-1252, so a file that is not UTF-8 is first searched for signs that it is
 * something else. Returns the sign, if there is one.
 */
export function signAgainstWindows1252(blocks: Iterable<Buffer>, firstLine = 1): string | undefined {
  let lineNumber = firstLine;
  let inShortRuns = 0;
  let inLongRuns = 0;
  for (const block of blocks) {
    let checkedTo = 0;
    for (const run of isAscii(block) ? [] : block.toString('latin1').matchAll(/[\x80-\xff]+/g)) {
      // Western text has accents here and there. Russian, Greek or Japanese has whole words of such bytes.
      if (run[0].length > 3) inLongRuns += run[0].length;
      else inShortRuns += run[0].length;
      if (run[0].length === 1 || run.index < checkedTo) continue;
      checkedTo = lineEnd(block, run.index);
      if (isMostlyUtf8(block.subarray(lineStart(block, run.index), checkedTo))) {
        return `line ${lineNumber + countLineEnds(block, 0, run.index)} has UTF-8 in it, so the file is damaged or mixes encodings`;
      }
    }
    lineNumber += countLineEnds(block);
  }
  return inLongRuns > inShortRuns ? 'it does not look like Windows-1252 either' : undefined;
}

function isMostlyUtf8(line: Buffer): boolean {
  const text = line.toString();
  const characters = text.match(/[^\0-\x7f]/gu) ?? [];
  const broken = characters.filter((character) => character === '\ufffd').length;
  return text.startsWith('\ufeff') || characters.length >= 2 * broken || Buffer.from(text).equals(line);
}
