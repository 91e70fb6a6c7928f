import { app } from './api/app.ts';
import { rollUpRuns } from './api/dashboard/roll-up.ts';
import { warmUp } from './api/warm-up.ts';
import { clearExpiredAccess } from './auth/sweep.ts';
import { drainOutsideWork } from './engine/outbound/drain.ts';
import { clearExpiredRuns, nudgeStalledRuns } from './engine/upkeep/sweep.ts';
import { takeRoutedEmail } from './operations/email.ts';
import type { Env } from './store/bindings.ts';
import { reencryptConnections } from './store/key-rotation.ts';
import { clearExpiredDeliveries } from './triggers/delivery/objects.ts';
import { fireDueSchedules } from './triggers/schedule/tick.ts';
import { checkDueSources } from './triggers/source/client.ts';

export { HeavyWork } from './api/heavy-work.ts';
export { Gate } from './engine/gate/gate.ts';
export { KeyValueStore } from './engine/key-value/key-value-store.ts';
export { OAuthGrant } from './engine/oauth/grant-object.ts';
export { ConversationStore } from './engine/object/conversation-store.ts';
export { RunObject } from './engine/object/run-object.ts';
export { Meter } from './triggers/delivery/rate.ts';
export { Scheduler } from './triggers/schedule/scheduler.ts';
export { TriggerSource } from './triggers/source/trigger-source.ts';
export { Topic } from './triggers/topic/topic.ts';

const EACH_MINUTE = [
  fireDueSchedules,
  nudgeStalledRuns,
  rollUpRuns,
  clearExpiredDeliveries,
  reencryptConnections,
  clearExpiredAccess,
  checkDueSources,
  // Last, since a backlog keeps it going for most of the minute.
  clearExpiredRuns,
];

warmUp();

export default {
  fetch: app.fetch,

  email: (message, env) => takeRoutedEmail(env, message),

  async scheduled(controller, env) {
    const { cron, scheduledTime } = controller;
    // The local server's, before it replaces its runtime. `noRetry` is the only answer that such an event can give.
    if (cron === 'drain') return (await drainOutsideWork()) ? undefined : controller.noRetry();
    for (const job of EACH_MINUTE) {
      await job(env, scheduledTime).catch((error: unknown) =>
        console.error(`${job.name} failed, and runs again next minute`, error),
      );
    }
  },
} satisfies ExportedHandler<Env>;
