// What may be replaced without asking: a folder that holds nothing but an earlier result.
export const SUCCESS = '_SUCCESS';
export const PART = /^part-(\d{5,})((?:\.\w+)*)$/;
/** What Hadoop and file managers put into a folder by themselves. */
const LITTER = /^(\..+\.crc|\.DS_Store|Thumbs\.db|desktop\.ini)$/i;

/** Something in a folder, on any file system. */
export interface FolderEntry {
  name: string;
  isFile: boolean;
  /** What it holds, if it is a folder. */
  list?(): FolderEntry[];
}

const withoutLitter = (entries: FolderEntry[]): FolderEntry[] => entries.filter(({ name }) => !LITTER.test(name));

/**
 * The first entry that is not part of an earlier result. A result is `_SUCCESS` and parts, which may be in folders of
 * their own. All end alike, so someone's `part-00000.bak` is not taken for one.
 */
export function firstStranger(folder: FolderEntry[]): string | undefined {
  const entries = withoutLitter(folder).sort((a, b) => (a.name < b.name ? -1 : 1));
  let suffix: string | undefined;
  const isPart = ({ name, isFile }: FolderEntry): boolean => {
    const ending = isFile ? PART.exec(name)?.[2] : undefined;
    return ending !== undefined && ending === (suffix ??= ending);
  };
  const isFolderOfParts = ({ list }: FolderEntry): boolean => {
    const inside = withoutLitter(list?.() ?? []);
    return inside.length > 0 && inside.every(isPart);
  };
  const success = entries.find(({ name, isFile }) => name === SUCCESS && isFile);
  const stranger = entries.find((entry) => entry !== success && !isPart(entry) && !isFolderOfParts(entry));
  return (stranger ?? (success ? undefined : entries[0]))?.name;
}
