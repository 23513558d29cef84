import { relative } from 'node:path';
import type { Position } from '../analyse/analysis.ts';
import { isUserFile } from '../places.ts';
import { siteInFunction } from '../sites/script-names.ts';
import type { ScriptPosition } from './inspector.ts';

export const makeItThere = 'Make it once on each worker, as in const thing = perWorker(() => …), and use thing.value.';

/** Refuses a value. `what` is a noun phrase ("an open file"), and `remedy` a sentence. */
export class Unsendable extends Error {
  override readonly name = 'Unsendable';
  readonly forUser = true;

  constructor(
    readonly what: string,
    readonly remedy: string,
    /** Whether a worker may load the module that makes the value instead: see load-instead.ts. */
    readonly mayBeLoaded: 'yes' | 'in a package' | 'never' = 'yes',
  ) {
    super(`${what} cannot be sent to a worker. ${remedy}`);
  }
}

/** How the walk came to a value: by `path`, starting from a variable of some function. */
export interface Trail {
  path: string;
  use?: {
    name: string;
    value?: unknown;
    /** If the variable is a module's wrapper: where each of its members is used. */
    members?: Record<string, Position>;
    /** Where the function starts, and where in it the variable is used. */
    start: ScriptPosition | undefined;
    at: Position;
    /** How the walk came to that function. */
    outer: Trail;
  };
}

export function step(trail: Trail, suffix: string): Trail {
  return { path: trail.path + suffix, use: trail.use };
}

/** What was refused, and how the walk came to it. */
export class Refusal {
  constructor(
    readonly trail: Trail,
    readonly reason: Unsendable,
  ) {}

  /** Blames the innermost variable that is the user's own: what lies beyond it is some library's business. */
  toError(): Error {
    const { what, remedy } = this.reason;
    const beyond: string[] = [];
    for (let trail = this.trail; trail.use; trail = trail.use.outer) {
      const site = trail.use.start && siteInFunction(trail.use.start, trail.use.at);
      if (site && isUserFile(site.file)) {
        const verb = beyond.length > 0 ? `depends (through ${beyond.join(', ')}) on` : 'is';
        const problem = `uses \`${trail.path}\`, which ${verb} ${what}`;
        const message = `The function at ${shortPath(site.file)}:${site.line} cannot be sent to a worker: it ${problem}.`;
        return userError(`${message} ${beyond.length > 0 ? makeItThere : remedy}`, { variable: trail.path, ...site });
      }
      beyond.unshift(`\`${trail.path}\``);
    }
    const { path } = this.trail;
    return userError(`Cannot send \`${path}\` to a worker: it is ${what}. ${remedy}`, { variable: path });
  }
}

function shortPath(file: string): string {
  const short = relative(process.cwd(), file);
  return short.startsWith('..') ? file : short;
}

function userError(message: string, fields: object): Error {
  return Object.assign(new Error(message), { name: 'UnsendableError', forUser: true }, fields);
}
