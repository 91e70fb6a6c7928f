import { type ActionContext, ActionError, path, type Service, type Suspension, z } from '../_sdk/index.ts';

const FIRST_POLL_MS = 1000;
const LONGEST_POLL_MS = 15_000;
const PATIENCE_MINUTES = 60;
/** Saved while a job is being handed over, when it is not known whether fal has it. */
const SUBMITTING = 'submitting';

type Context = ActionContext<Service>;

const jobSchema = z.object({
  id: z.string(),
  statusUrl: z.string(),
  resultUrl: z.string(),
  polls: z.number(),
  waitedMs: z.number(),
});
type Job = z.output<typeof jobSchema>;

const receipt = z.object({
  request_id: z.string(),
  status_url: z.string().nullish(),
  response_url: z.string().nullish(),
});
const jobStatus = z.object({ status: z.string(), error: z.string().nullish() });

async function submit(context: Context, model: string, json: object): Promise<Job> {
  const segments = model.split('/').map((segment) => path`${segment}`);
  await context.saveProgress(SUBMITTING);
  const queued = await context.http.json({ url: segments.join('/'), json }, receipt).catch(async (error: unknown) => {
    // After a timeout this throws too, and the mark stays.
    await context.saveProgress(null);
    throw error;
  });

  // Behind a proxy, fal's own links name a host that the key is not sent to. Jobs live under the model's app.
  const { origin } = new URL(context.connection.baseUrl);
  const ownLink = (link: string | null | undefined) => (link && URL.parse(link)?.origin === origin ? link : undefined);
  const jobPath = `${segments.slice(0, 2).join('/')}/${path`requests/${queued.request_id}`}`;
  const job = {
    id: queued.request_id,
    statusUrl: ownLink(queued.status_url) ?? `${jobPath}/status`,
    resultUrl: ownLink(queued.response_url) ?? jobPath,
    polls: 0,
    waitedMs: 0,
  };
  await context.saveProgress(job);
  context.log(`Submitted to ${model} as request ${job.id}`);
  return job;
}

function pollLater(context: Context, job: Job, leastMs = 0): Suspension {
  if (job.waitedMs >= PATIENCE_MINUTES * 60_000)
    throw new ActionError(`The fal request ${job.id} is not done after ${PATIENCE_MINUTES} minutes`);
  const delayMs = Math.max(leastMs, Math.min(Math.round(FIRST_POLL_MS * 1.25 ** job.polls), LONGEST_POLL_MS));
  return context.resumeAfter(delayMs, { ...job, polls: job.polls + 1, waitedMs: job.waitedMs + delayMs });
}

/** Submits a job once, however many attempts the step takes, and sleeps durably until there is a result to `finish` with. */
export async function runJob<Result, Output>(
  context: Context,
  { model, json, result }: { model: string; json: object; result: z.ZodType<Result> },
  finish: (result: Result) => Output | Promise<Output>,
): Promise<Output | Suspension> {
  if (context.progress === SUBMITTING) {
    throw new ActionError(
      'The step was cut short while it submitted its job, so fal may or may not have it. Retry the run to submit it again',
    );
  }
  const job = jobSchema.safeParse(context.progress).data ?? (await submit(context, model, json));

  let state: z.output<typeof jobStatus>;
  try {
    state = await context.http.json({ url: job.statusUrl }, jobStatus);
  } catch (error) {
    if (!(error instanceof ActionError && error.retry)) throw error;
    // A long job is polled hundreds of times, so a poll that fails must not use up an attempt.
    context.log(error.message);
    return pollLater(context, job, error.retryAfterMs);
  }
  if (state.status === 'IN_QUEUE' || state.status === 'IN_PROGRESS') return pollLater(context, job);
  if (state.status !== 'COMPLETED' || state.error)
    throw new ActionError(`The fal request ${job.id} failed: ${state.error || state.status}`);
  return finish(await context.http.json({ url: job.resultUrl }, result));
}
