import { type Ask, type Field, type Fields, textOf } from '../messages.ts';

export interface Status {
  /** In full, so that two spellings of one path are equal. */
  url: string;
  name: string;
  isFolder: boolean;
  size: number;
  modified: number;
}

/** The operations of `HadoopFiles` in the bridge. */
type Operation =
  | 'status'
  | 'glob'
  | 'children'
  | 'read'
  | 'makeTemporary'
  | 'remove'
  | 'append'
  | 'appendFile'
  | 'close'
  | 'renameUnlessThere'
  | 'publish'
  | 'recover';

const CAUSES: Record<string, string> = {
  FileNotFoundException: 'no such file or folder',
  ConnectException: 'its server does not answer. Check the host and the port',
  UnsupportedFileSystemException: 'Spark has no such file system. Add its jars with --conf spark.jars.packages=…',
};

/** Calls on the file systems that Spark has. A refusal becomes the error that `blame` makes of its cause. */
export class Hadoop {
  constructor(
    private readonly ask: Ask,
    readonly blame: (cause: string) => Error,
  ) {}

  call(operation: Operation, url: string, ...more: Field[]): Fields {
    const [kind, ...fields] = this.ask(['file', operation, url, ...more]);
    if (textOf(kind) === 'answer') return fields;
    const [exception, message] = fields.map(textOf);
    throw this.blame(CAUSES[exception] ?? message.split('\n')[0].replace(/\.$/, ''));
  }

  /** In the order of their names. */
  list(operation: 'status' | 'glob' | 'children', url: string): Status[] {
    const fields = this.call(operation, url).map(textOf);
    const found = Array.from({ length: fields.length / 4 }, (_, i) => {
      const [path, isFolder, size, modified] = fields.slice(4 * i, 4 * i + 4);
      return {
        url: path.replace(/^([^:]+):\/(?!\/)/, '$1:///'),
        name: path.slice(path.lastIndexOf('/') + 1),
        isFolder: isFolder === 'true',
        size: Number(size),
        modified: Number(modified),
      };
    });
    return found.sort((a, b) => (a.url < b.url ? -1 : 1));
  }

  status(url: string): Status | undefined {
    return this.list('status', url).at(0);
  }
}
