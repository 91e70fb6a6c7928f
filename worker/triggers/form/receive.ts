import { BodyError, type FileReference, isFile } from '../../../plugins/_sdk/index.ts';
import { randomId } from '../../store/ids.ts';
import type { TriggerAddress } from '../../store/triggers.ts';
import { type FormSettings, formTrigger } from '../../workflow/builtins/form.ts';
import { isRefusal, Refusal } from '../../workflow/refusal.ts';
import { answerWhileDraining } from '../body/drain.ts';
import { declaredSize } from '../body/raw.ts';
import { type Arrival, Intake } from '../delivery/intake.ts';
import { pageResponse } from '../page.ts';
import { configOf, findTarget, type Target } from '../target.ts';
import { readAnswers, refusalOfAnswers } from './answers.ts';
import { viewForm, viewMessage } from './view.ts';

type Form = FormSettings & { title: string };

const noSuchForm = () => new Refusal('not_found', 'There is no form at this address. It may not be published yet');
const isBrowser = (request: Request) => request.headers.get('accept')?.includes('text/html') ?? false;
const explain = (error: unknown) =>
  isRefusal(error) || error instanceof BodyError ? error.message : 'Something went wrong on our side. Try again';

/** A page for a person, and the API's JSON for a program. */
function refuse({ request, answerError }: Arrival, title: string, error: unknown): Response | Promise<Response> {
  const response = answerError(error);
  if (response.status === 429) response.headers.set('retry-after', '1');
  const wantsPage = request.method !== 'POST' || isBrowser(request);
  return wantsPage ? pageResponse(title, viewMessage(explain(error)), response.status) : response;
}

/** A second click is the same submission. Other answers from the same page, after the Back button, are a new one. */
function identify(intake: Intake, content: unknown): void {
  const { headers, url } = intake.arrival.request;
  const page = new URL(url).searchParams.get('submission');
  const key = headers.get('idempotency-key') || (page && JSON.stringify([page, content]));
  if (key) intake.identifyBy(key);
}

async function submit(intake: Intake, form: Form): Promise<Response> {
  const { target, arrival } = intake;
  const { request } = arrival;
  intake.refuseIfOff();
  intake.checkSizeAndRate({ isSigned: false });
  // A run's id has to be known before its files are stored, so for uploads the body's size stands for the answers.
  identify(intake, declaredSize(request));

  const sent = await intake.parseBody();
  const isUpload = (value: unknown): value is FileReference => isFile(value) && intake.hasStored(value.fileId);
  const { answers, problems } = readAnswers(form.fields, sent, isUpload);
  if (problems.size > 0) {
    const refusal = refusalOfAnswers(problems);
    if (!isBrowser(request)) throw refusal;
    intake.logLater('refused', async () => ({ status: 422, reason: refusal.message }));
    const state = { submissionId: randomId(), sent, problems, isDraft: !target.published };
    return pageResponse(form.title, viewForm(form, state), 422);
  }

  const uploads = Object.values(answers).flat().filter(isUpload);
  if (uploads.length === 0) identify(intake, answers);
  await intake.dropFiles(new Set(uploads.map(({ fileId }) => fileId)));
  if (!target.published) {
    await intake.capture(answers, {});
    return pageResponse(form.title, viewMessage('Kept as a sample. Go back to the editor to use it.'));
  }
  const run = await intake.start(target.published, answers, {});
  if (!isBrowser(request)) return Response.json({ runId: run.id }, { status: 202 });
  return new Response(null, { status: 303, headers: { location: '?sent' } });
}

function show({ request }: Arrival, form: Form, { offBecause, published }: Target): Promise<Response> {
  if (new URL(request.url).searchParams.has('sent')) return pageResponse(form.title, viewMessage(form.confirmation));
  if (offBecause) return pageResponse(form.title, viewMessage('This form is closed just now.'), 503);
  return pageResponse(form.title, viewForm(form, { submissionId: randomId(), isDraft: !published }));
}

export async function receiveForm(arrival: Arrival, address: TriggerAddress): Promise<Response> {
  const { env, request } = arrival;
  const target = await findTarget(env, address, formTrigger.type);
  // A draft's form is open only while someone listens for a test event.
  const settings =
    target && (target.published || target.listeningUntil) && formTrigger.input.safeParse(configOf(target.node)).data;
  if (!target || !settings) return answerWhileDraining(request, await refuse(arrival, 'No form here', noSuchForm()));
  const form = { ...settings, title: settings.title || target.document.name };
  if (request.method !== 'POST') return show(arrival, form, target);

  const intake = new Intake(arrival, target);
  try {
    return await submit(intake, form);
  } catch (error) {
    const response = await refuse(arrival, form.title, error);
    intake.logLater('refused', async () => ({ status: response.status, reason: explain(error) }));
    return answerWhileDraining(request, response);
  }
}
