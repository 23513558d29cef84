import { compressionOf, InputError, type InputFile, MAGIC_BYTES } from '@kindling/core';
import type { Hadoop, Status } from './hadoop.ts';

const isHidden = ({ name }: Status): boolean => /^[_.]/.test(name);

function matchesOf(hadoop: Hadoop, url: string): Status[] {
  const literal = hadoop.status(url);
  if (literal) return [literal];
  if (!/[*?[{]/.test(url)) throw hadoop.blame('no such file or folder');
  if (url.includes('**')) throw hadoop.blame("Spark's file systems have no **. Name each depth, as in */*.txt");
  const wantsHidden = /\/[_.][^/]*$/.test(url);
  const matches = hadoop.list('glob', url).filter((match) => wantsHidden || !isHidden(match));
  if (matches.length === 0) throw new InputError(`No file matches ${url}.`);
  return matches;
}

function filesIn(hadoop: Hadoop, folder: string): Status[] {
  const entries = hadoop.list('children', folder);
  const files = entries.filter((entry) => !isHidden(entry));
  if (files.length === 0 && !entries.some(({ name }) => name === '_SUCCESS')) {
    throw new InputError(`The folder ${folder} holds no files to read. Names that begin with _ or . do not count.`);
  }
  const subfolder = files.find(({ isFolder }) => isFolder);
  if (!subfolder) return files;
  throw new InputError(
    `The folder ${folder} holds another folder, ${subfolder.name}. Name the files with a pattern such as '${folder}/*.txt'.`,
  );
}

/** The files meant by a file, a folder or a glob, by the same rules as on a disk. */
export function listInputs(hadoop: Hadoop, pattern: string): InputFile[] {
  return matchesOf(hadoop, pattern)
    .flatMap((match) => (match.isFolder ? filesIn(hadoop, match.url) : [match]))
    .map(({ url, size, modified }) => {
      const [magic] = size < 2 ? [[]] : hadoop.call('read', url, 0, Math.min(size, MAGIC_BYTES));
      return { path: url, name: url, size, modified, compression: compressionOf(magic), remote: true };
    });
}
