import type { Files } from '../../../plugins/_sdk/index.ts';
import { fromVersion } from '../../engine/client/launch.ts';
import { startRun } from '../../engine/client/runs.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { logDelivery, type NewDelivery } from '../../store/deliveries.ts';
import { createRunFile, deleteFile } from '../../store/files.ts';
import { derivedId, randomId } from '../../store/ids.ts';
import { deleteObjectsUnder, putObject, runPrefix } from '../../store/objects.ts';
import { setSwitch } from '../../store/triggers.ts';
import type { VersionRow } from '../../store/versions.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { Run } from '../../workflow/run.ts';
import { parseBody } from '../body/parse.ts';
import { holdsFiles, type RawBody, readRawBody, refuseOversized } from '../body/raw.ts';
import { seal } from '../sealed.ts';
import type { Target } from '../target.ts';
import { objectKeyOf } from './objects.ts';
import { isWithinRate, mayLogRefusal } from './rate.ts';

const REASON_LENGTH = 1000;

/** A request, and what the route provides for handling it. */
export interface Arrival {
  env: Env;
  request: Request;
  /** Taken before any query, so that a burst counts as one even when storage spreads it out. */
  receivedAt: number;
  waitUntil(work: Promise<unknown>): void;
  /** The API's answer to an error. */
  answerError(error: unknown): Response;
}

export type EntryDetails = Partial<Pick<NewDelivery, 'status' | 'reason' | 'request' | 'body'>>;

/** One request on its way to becoming a run. It holds the steps that webhooks, forms and emails share. */
export class Intake {
  readonly id = randomId();
  readonly receivedAt: number;
  readonly arrival: Arrival;
  readonly target: Target;
  /** Set once the body has been read. */
  raw?: RawBody;
  #runId = randomId();
  #mayStream = false;
  readonly #fileIds: string[] = [];

  constructor(arrival: Arrival, target: Target) {
    this.receivedAt = arrival.receivedAt;
    this.arrival = arrival;
    this.target = target;
  }

  get runId(): string {
    return this.#runId;
  }

  refuseIfOff(): void {
    if (this.target.offBecause) throw new Refusal('unavailable', this.target.offBecause);
  }

  /** The checks that need neither the body nor a query. A body that is signed has to fit in memory. */
  checkSizeAndRate({ isSigned }: { isSigned: boolean }): void {
    const { request } = this.arrival;
    this.#mayStream = !isSigned && holdsFiles(request.headers);
    refuseOversized(request, this.#mayStream);
    if (!isWithinRate(this.arrival, this.target)) {
      throw new Refusal('rate_limited', `A trigger takes at most ${limits.deliveriesPerSecond} deliveries a second`);
    }
  }

  async readBody(): Promise<RawBody> {
    const { env, request } = this.arrival;
    const spool = this.#mayStream ? { bucket: env.FILES, key: objectKeyOf(this, 'body') } : undefined;
    this.raw ??= await readRawBody(request, spool);
    return this.raw;
  }

  /** Makes the run's id follow from the sender's own, so that a repeat finds the run that it already started. */
  identifyBy(key: string): void {
    this.#runId = derivedId(this.target.workflowId, this.target.nodeId, 'delivery', key);
  }

  /** Files go to the run that is about to start. A sample has none, so its files replace those of the last sample. */
  async prepareForFiles(): Promise<Files['create']> {
    const { env } = this.arrival;
    const { workspaceId, workflowId, nodeId, published } = this.target;
    const runId = published ? this.runId : derivedId(workflowId, nodeId, 'sample');
    if (!published) await deleteObjectsUnder(env.FILES, runPrefix(workspaceId, runId));
    return async (content, about) => {
      const file = await createRunFile(env.FILES, { workspaceId, runId }, content, about);
      this.#fileIds.push(file.fileId);
      return file;
    };
  }

  async parseBody(): Promise<unknown> {
    const createFile = await this.prepareForFiles();
    return parseBody(await this.readBody(), this.arrival.request.headers, createFile);
  }

  /** A body can also hold JSON that only looks like a file. */
  hasStored(fileId: string): boolean {
    return this.#fileIds.includes(fileId);
  }

  /** Deletes the files of a body that starts no run, which nothing else would ever clear. */
  async dropFiles(keep: ReadonlySet<string> = new Set()): Promise<void> {
    const dropped = this.#fileIds.filter((fileId) => !keep.has(fileId));
    await Promise.all(dropped.map((fileId) => deleteFile(this.arrival.env.FILES, this.target.workspaceId, fileId)));
  }

  entry(outcome: NewDelivery['outcome'], details: EntryDetails = {}): NewDelivery {
    const { workspaceId, workflowId, nodeId } = this.target;
    const reason = details.reason?.slice(0, REASON_LENGTH).toWellFormed();
    return { id: this.id, receivedAt: this.receivedAt, workspaceId, workflowId, nodeId, outcome, ...details, reason };
  }

  start(published: VersionRow, input: unknown, details: EntryDetails, waitMs = 0): Promise<Run> {
    const { runId: id, target, arrival } = this;
    const delivery = { ...this.entry('accepted', details), runId: id };
    // From here on the run may exist, even if the call fails, and the files are its own.
    this.#fileIds.length = 0;
    return startRun(arrival.env, { ...fromVersion(published, target.nodeId), id, input, delivery }, waitMs);
  }

  /** Keeps what the trigger would have given as a sample, for whoever is listening. */
  async capture(input: unknown, details: EntryDetails): Promise<void> {
    const { env } = this.arrival;
    await putObject(env.FILES, objectKeyOf(this, 'sample'), await seal(env, this.id, JSON.stringify(input)));
    await setSwitch(database(env), this.target, { listeningUntil: null });
    await logDelivery(database(env), this.entry('captured', details));
  }

  /** Logs a delivery that started no run, after its answer has gone. */
  logLater(outcome: 'refused' | 'handshake', describe: () => Promise<EntryDetails>): void {
    const log = async () => {
      await this.dropFiles();
      if (mayLogRefusal(this.target))
        await logDelivery(database(this.arrival.env), this.entry(outcome, await describe()));
    };
    this.arrival.waitUntil(log().catch(() => console.warn(`A delivery to ${this.target.workflowId} was not logged`)));
  }
}
