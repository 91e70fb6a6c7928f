// The same work on Cloudflare Workflows, which has no call that waits for a result, so the webhook polls.
import { WorkflowEntrypoint } from 'cloudflare:workers';

const POLL_MS = 2;
const MOST_POLLS = 10_000;

export class Steps extends WorkflowEntrypoint {
  async run({ payload: { steps, calls, url } }, step) {
    await Promise.all(
      Array.from({ length: calls }, (_, id) => step.do(`call ${id}`, async () => (await fetch(url)).json())),
    );
    let output;
    for (let id = 0; id < steps; id++) output = await step.do(`step ${id}`, async () => ({ step: id }));
    return output;
  }
}

export default {
  async fetch(request, env) {
    const instance = await env.STEPS.create({ params: await request.json() });
    for (let polls = 0; polls < MOST_POLLS; polls++) {
      const { status, output } = await instance.status();
      if (status === 'complete') return Response.json(output);
      await scheduler.wait(POLL_MS);
    }
    return new Response('The instance did not complete', { status: 500 });
  },
};
