// What cannot be copied, such as a zod schema, can often be made again: the worker loads the module that makes it.
import { basename, isAbsolute } from 'node:path';
import { types } from 'node:util';
import type { LoadedPart, Reference } from '../format.ts';
import { ownRequire } from '../loaders.ts';
import type * as Modules from '../modules/index.ts';
import { isKindlingBundle, isUserFile } from '../places.ts';
import { siteInFunction } from '../sites/script-names.ts';
import { rememberSourceMap, type Site } from '../sites/source-maps.ts';
import { isObject, nativeName } from './built-ins.ts';
import type { Refusal, Trail } from './unsendable.ts';

const loadedParts = new WeakMap<object, LoadedPart>();
const scriptNames = new Map<string, string>();

export function loadedPartFor(value: object): LoadedPart | undefined {
  return loadedParts.get(value);
}

/** Looks for a variable on the way to the refused value that can be loaded, innermost first. True if it found one. */
export async function arrangeToLoad({ trail: refused, reason }: Refusal): Promise<boolean> {
  if (!isKindlingBundle(import.meta.filename)) return false;
  for (let trail = refused; trail.use; trail = trail.use.outer) {
    const { value, at, member, rest } = variableOf(trail);
    const site = trail.use.start && siteInFunction(trail.use.start, at);
    if (reason.mayBeLoaded === 'never') return false;
    if (!site || !isUserFile(site.file)) continue;
    if (reason.mayBeLoaded === 'in a package' && trail === refused) return false;
    // Whatever keeps it from being loaded, the refusal says what else to do.
    const search = await findLoadable(site, member).catch(() => undefined);
    if (search?.found) return remember(value, rest, search.found);
    if (!search || search.hasVariables) return false;
  }
  return false;
}

async function findLoadable(site: Site, member?: string): Promise<Modules.Search> {
  return (ownRequire('./closure-modules.cjs') as typeof Modules).findLoadable(site, member);
}

/** The variable as the user wrote it, which a compiler may have made a member of a module's wrapper. */
function variableOf({
  path,
  use,
}: Trail): Pick<NonNullable<Trail['use']>, 'value' | 'at'> & { member?: string; rest: string } {
  const { name, value, at, members } = use!;
  const rest = path.slice(name.length);
  const member = Object.keys(members ?? {}).find((key) => startsWithStep(rest, `.${key}`));
  if (member === undefined) return { value, at, rest };
  return {
    value: Reflect.get(value as object, member),
    at: members![member],
    member,
    rest: rest.slice(member.length + 1),
  };
}

function startsWithStep(path: string, step: string): boolean {
  return path.startsWith(step) && /^([.[ ]|$)/.test(path.slice(step.length));
}

/** Of a plain object or an array, only the member on the way is loaded. The rest is copied, with any changes. */
function remember(value: unknown, rest: string, found: Modules.LoadableValue): boolean {
  if (!isObject(value)) return false;
  const isContainer = !types.isProxy(value) && ['Object', 'Array'].includes(nativeName(Object.getPrototypeOf(value)));
  for (const key of isContainer ? Object.keys(value) : []) {
    const step = Array.isArray(value) ? `[${key}]` : `.${key}`;
    if (!startsWithStep(rest, step)) continue;
    return remember(Reflect.get(value, key), rest.slice(step.length), { ...found, path: [...found.path, key] });
  }
  if (loadedParts.has(value)) return false;
  const { code, map, path, externals } = found;
  if (!scriptNames.has(code)) scriptNames.set(code, `loaded-module-${scriptNames.size + 1}`);
  const scriptName = scriptNames.get(code)!;
  rememberSourceMap(scriptName, map);
  loadedParts.set(value, {
    kind: 'loaded',
    code,
    scriptName,
    path,
    externals: externals.map((one) => [one, referenceToModule(one)]),
  });
  return true;
}

function referenceToModule(specifier: string): Reference {
  if (isKindlingBundle(specifier))
    return { kind: 'reference', origin: 'kindling', module: basename(specifier), path: [] };
  return { kind: 'reference', origin: isAbsolute(specifier) ? 'package' : 'node', module: specifier, path: [] };
}
