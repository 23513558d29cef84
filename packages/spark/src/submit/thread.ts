// The thread that starts Spark, and carries messages between the driver and the bridge.
import { appendFileSync, readFileSync, statSync } from 'node:fs';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { decodeStream, type Fields, textOf } from '../messages.ts';
import type { SparkOptions } from '../options.ts';
import { type BridgeJar, BridgeJars, OTHER_VERSIONS } from './bridge-jar.ts';
import { checkMasterListens, explainExit, explainFailure, noAnswer } from './diagnose.ts';
import { SubmitProcess } from './submit-process.ts';

export interface Launch extends SparkOptions {
  submit: string;
  log: string;
}

export interface ThreadData {
  launch: Launch;
  /** Where an answer goes, and the flag on which the driver waits for it. */
  answers: MessagePort;
  answered: Int32Array;
}

export type ToThread = { bytes: Uint8Array; awaitsAnswer: boolean } | 'stop';
export type FromThread = { message: Fields } | { failure: string };

const { launch, answers, answered } = workerData as ThreadData;
const driver = parentPort!;
let running: SubmitProcess | undefined;
/** Set once the bridge listens. Until then, messages wait. */
let bridge: SubmitProcess | undefined;
const unsent: Uint8Array[] = [];
let isAsking = false;
let failure: string | undefined;
let readyTimer: NodeJS.Timeout | undefined;

function answer(news: FromThread): void {
  isAsking = false;
  answers.postMessage(news);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

/** The first cause is the one to tell. */
function fail(cause: string): void {
  failure ??= cause;
  driver.postMessage({ failure });
  if (isAsking) answer({ failure });
}

function submit(args: string[]): SubmitProcess {
  if (failure !== undefined) throw new Error(failure);
  return (running = new SubmitProcess(launch.submit, args, launch.log));
}

async function outputOf(args: string[]): Promise<string> {
  const { size } = statSync(launch.log);
  const ending = await submit(args).ended;
  if (ending !== 'status 0') throw new Error(explainExit(launch.log, ending));
  return readFileSync(launch.log).subarray(size).toString();
}

function launched(): void {
  const { master, waitSeconds, isLocal } = launch;
  bridge = running!;
  for (const bytes of unsent.splice(0)) bridge.socket.write(bytes);
  if (!isLocal) readyTimer = setTimeout(fail, 1000 * waitSeconds, noAnswer(master, `not in ${waitSeconds} s`)).unref();
}

function hear(message: Fields): void {
  const kind = textOf(message[0]);
  if (kind === 'launched') launched();
  else if (kind === 'ready') clearTimeout(readyTimer);
  else if (kind === 'broken') fail(explainFailure(textOf(message[1])));
  else if (kind !== 'answer' && kind !== 'refused') driver.postMessage({ message }, buffersOf(message));
  else if (isAsking) answer({ message });
}

const buffersOf = (message: Fields): ArrayBuffer[] => message.map(({ buffer }) => buffer as ArrayBuffer);

/** Gives how the bridge ended. */
function runBridge({ path, versions }: BridgeJar): Promise<string> {
  const settings = Object.entries(launch.conf).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
  const main = ['--class', 'org.apache.spark.kindling.Launcher', path, versions];
  const spark = submit(['--master', launch.master, '--deploy-mode', 'client', ...settings, ...main]);
  spark.socket.on('data', decodeStream(hear));
  return spark.ended;
}

async function run(): Promise<never> {
  const { master, log } = launch;
  appendFileSync(log, `Kindling: ${launch.submit} --master ${master}\n`, { mode: 0o600 });
  await checkMasterListens(master);
  const jars = new BridgeJars(launch.submit, outputOf);
  const likely = jars.likely();
  let ending = likely ? await runBridge(likely) : OTHER_VERSIONS;
  if (ending === OTHER_VERSIONS && !bridge) ending = await runBridge(await jars.current());
  throw new Error(failure ?? explainExit(log, ending));
}

async function stop(): Promise<void> {
  failure ??= 'The context was stopped.';
  if (!bridge) running?.kill();
  await running?.stop();
  // After `run` has removed what a compiler left.
  setImmediate(() => process.exit());
}

driver.on('message', (order: ToThread) => {
  if (order === 'stop') return void stop();
  isAsking ||= order.awaitsAnswer;
  if (failure !== undefined) fail(failure);
  else if (bridge) bridge.socket.write(order.bytes);
  else unsent.push(order.bytes);
});
process.on('uncaughtException', (error) => fail(String(error)));
run().catch((error: Error) => fail(error.message));
