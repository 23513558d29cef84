// JavaScript cannot see what a function captures, but a debugger can. We open V8's inspector inside the process (no
// port), where it answers synchronously.
import type { Debugger, Runtime, Session } from 'node:inspector';
import { fileURLToPath } from 'node:url';
import { runInThisContext } from 'node:vm';
import type { Position } from '../analyse/analysis.ts';
import { ownRequire } from '../loaders.ts';

export interface ScriptPosition extends Position {
  scriptId: string;
}

export interface Scope {
  /** "Closure (name)", "Block", "Module", "Script", "Global" and so on. */
  description: string;
  object: Record<string, unknown>;
}

export interface Internals {
  location?: ScriptPosition;
  /** Innermost first. */
  scopes: Scope[];
  bound?: { target: unknown; receiver: unknown; args: unknown[] };
}

type Properties = Runtime.GetPropertiesReturnType & { privateProperties?: Runtime.InternalPropertyDescriptor[] };

/** The inspector speaks of objects by id. Both sides can reach the tray, so real values cross over on it. */
const tray: { offered?: object; received: unknown[]; done: number } = { received: [], done: 0 };
const TRAY = '__kindlingTray';
const objectGroup = 'kindling';
let session: Session | undefined;
let trayId: string | undefined;

function post<Result>(method: string, parameters?: object): Result {
  let outcome: [Error | null, unknown] | undefined;
  session!.post(method, parameters, (error, result) => (outcome = [error, result]));
  if (!outcome || outcome[0]) throw new Error(`V8's inspector did not answer ${method}`, { cause: outcome?.[0] });
  return outcome[1] as Result;
}

/** Opens the inspector ahead of time, such as while the workers start. */
export function warmUp(): void {
  if (session) return;
  session = new (ownRequire('node:inspector') as typeof import('node:inspector')).Session();
  session.connect();
  trayId = withTray(() => post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: TRAY })).result.objectId;
}

/** The inspector evaluates in Node's own realm, which under Jest is not ours. */
function withTray<R>(evaluate: () => R): R {
  const global: object = runInThisContext('globalThis');
  Reflect.set(global, TRAY, tray);
  try {
    return evaluate();
  } finally {
    Reflect.deleteProperty(global, TRAY);
  }
}

function callOnTray(functionDeclaration: string, args: Runtime.CallArgument[] = []): Runtime.RemoteObject {
  const call = { objectId: trayId, functionDeclaration, arguments: args, objectGroup };
  return post<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', call).result;
}

let holdsObjects = false;

function propertiesOf(object: object): Properties {
  warmUp();
  holdsObjects = true;
  tray.offered = object;
  const { objectId } = callOnTray('function () { return this.offered; }');
  tray.offered = undefined;
  return post('Runtime.getProperties', { objectId, ownProperties: true, nonIndexedPropertiesOnly: true });
}

function realValues(remotes: Runtime.RemoteObject[]): unknown[] {
  const args = remotes.map(({ objectId, value, unserializableValue }) => ({ objectId, value, unserializableValue }));
  callOnTray('function (...values) { this.received = values; }', args);
  return tray.received.splice(0);
}

/** Lets go of everything that was inspected, which could not be collected otherwise. */
export function releaseInspected(): void {
  if (holdsObjects) post('Runtime.releaseObjectGroup', { objectGroup });
  holdsObjects = false;
}

export function inspectFunction(fn: object, wantScopes: boolean): Internals {
  const internals = new Map(propertiesOf(fn).internalProperties?.map(({ name, value }) => [name, value!]));
  if (internals.has('[[TargetFunction]]')) {
    const names = ['[[TargetFunction]]', '[[BoundThis]]', '[[BoundArgs]]'];
    const [target, receiver, args] = realValues(names.map((name) => internals.get(name)!));
    return { scopes: [], bound: { target, receiver, args: Array.from(args as unknown[]) } };
  }
  const place: Debugger.Location | undefined = internals.get('[[FunctionLocation]]')?.value;
  const scopes = wantScopes && internals.get('[[Scopes]]');
  return {
    location: place && { scriptId: place.scriptId, line: place.lineNumber, column: place.columnNumber ?? 0 },
    scopes: scopes ? Array.from(realValues([scopes])[0] as Scope[]) : [],
  };
}

/** An object's `#private` fields, those of a base class first. */
export function inspectPrivateFields(object: object): [name: string, value: unknown][] {
  const fields = propertiesOf(object).privateProperties?.filter(({ value }) => value) ?? [];
  const values = fields.length > 0 ? realValues(fields.map(({ value }) => value!)) : [];
  return fields.map(({ name }, index) => [name, values[index]]);
}

/** As in a browser's console, `object.#field` is allowed outside its class in REPL mode, though not within a function. */
function forEachInstance(
  instances: object[],
  values: unknown[],
  statement: (instance: string, value: string) => string,
): void {
  warmUp();
  Object.assign(tray, { offered: instances, received: values });
  const i = `${TRAY}.done`;
  const body = statement(`${TRAY}.offered[${i}]`, `${TRAY}.received[${i}]`);
  const expression = `for (${i} = 0; ${i} < ${TRAY}.offered.length; ${i}++) ${body}; 0`;
  tray.done = -1;
  // It runs at once. Only its answer, which we do not need, comes later.
  withTray(() => session!.post('Runtime.evaluate', { expression, replMode: true, silent: true }));
  Object.assign(tray, { offered: undefined, received: [] });
  if (tray.done !== instances.length) throw new Error(`V8's inspector could not run ${statement('object', 'value')}`);
}

export function readPrivateField(instances: object[], name: string): unknown[] {
  const values: unknown[] = [];
  forEachInstance(instances, values, (instance, value) => `${value} = ${instance}.${name}`);
  return values;
}

export function writePrivateField(instances: object[], name: string, values: unknown[]): void {
  forEachInstance(instances, values, (instance, value) => `${instance}.${name} = ${value}`);
}

/** The keys and values that a WeakMap or WeakSet holds just now. */
export function countWeakEntries(collection: object): number {
  const entries = propertiesOf(collection).internalProperties?.find(({ name }) => name === '[[Entries]]');
  return entries?.value ? (realValues([entries.value])[0] as unknown[]).length : 0;
}

const scripts = new Map<string, { file: string; sourceMapURL?: string }>();

/** V8 tells of a script only by listing them all, so ask only when it matters. */
function listScripts(): void {
  warmUp();
  const note = ({ params: { scriptId, url, sourceMapURL } }: { params: Debugger.ScriptParsedEventDataType }): void => {
    scripts.set(scriptId, { file: url.startsWith('file:') ? fileURLToPath(url) : url, sourceMapURL });
  };
  session!.on('Debugger.scriptParsed', note);
  post('Debugger.enable');
  post('Debugger.disable');
  session!.off('Debugger.scriptParsed', note);
}

/** A script's path, or its name if it has none. */
export function fileOfScript(scriptId: string): string {
  if (!scripts.has(scriptId)) {
    scripts.set(scriptId, { file: '' });
    listScripts();
  }
  return scripts.get(scriptId)!.file;
}

export function sourceMapUrlOf(file: string): string | undefined {
  const isIt = (script: { file: string }): boolean => script.file === file;
  if (![...scripts.values()].some(isIt)) listScripts();
  return [...scripts.values()].findLast(isIt)?.sourceMapURL;
}
