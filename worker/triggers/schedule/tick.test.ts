import { expect, test } from 'vitest';
import { ok, publish, tick } from '../../testing/app.ts';
import { node, post, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';

const HOUR = 3_600_000;

test('a schedule fires once for an instant, and once after downtime', async () => {
  const service = fakeService();
  const id = await publish(
    workflow({ t: node('trigger/schedule', { cron: '0 * * * *' }), a: post(service.url, '{{ trigger }}') }, 't -> a'),
  );
  const first = Math.ceil((Date.now() + 1) / HOUR) * HOUR;
  await Promise.all([tick(first), tick(first)]);
  await tick(first + 60_000);
  await tick(first + 5 * HOUR + 60_000);
  const instants = [first, first + 5 * HOUR].map((time) => new Date(time).toISOString());
  await expect.poll(() => service.calls.map(({ json }) => json.scheduledAt).sort()).toEqual(instants);
  await ok('DELETE', `/workflows/${id}`);
});
