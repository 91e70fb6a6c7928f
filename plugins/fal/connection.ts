import { defineConnection, serviceFields, textAt } from '../_sdk/index.ts';

const NO_SUCH_JOB = 'fal-ai/flux/requests/00000000-0000-4000-8000-000000000000/status';

export const connection = defineConnection({
  type: 'fal',
  label: 'fal',
  fields: serviceFields('https://queue.fal.run', 'API key'),
  authorize: ({ apiKey }, { headers }) => headers.set('authorization', `Key ${apiKey}`),
  errorMessage(body) {
    const fault = [textAt(body, 'detail.0.loc.1'), textAt(body, 'detail.0.msg')].filter(Boolean).join(': ');
    return textAt(body, 'detail') ?? (fault || undefined);
  },
  // Asking after a job that does not exist generates nothing, and is refused without a valid key.
  async test({ http }) {
    await http.bytes(await http.send({ url: NO_SUCH_JOB, accept: (status) => status === 404 }));
  },
});
