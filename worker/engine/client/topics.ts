import type { Env } from '../../store/bindings.ts';
import { derivedId, randomId } from '../../store/ids.ts';
import { withRetries } from '../../store/transient.ts';
import { TOPIC_HINT, TOPIC_NAME } from '../../workflow/builtins/triggers.ts';
import { DURATION_HINT, parseDuration } from '../../workflow/duration.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';

// Steps publish too, so the way into a topic is here, below the object that fans its messages out.

/** A delay this long makes a workflow that wakes itself a poller, and no longer a runaway. */
const RESTFUL_DELAY_MS = 1000;

export interface TopicAddress {
  workspaceId: string;
  topic: string;
}

export interface NewMessage extends TopicAddress {
  id: string;
  json: string;
  delayMs: number;
  hops: number;
}

export interface Receipt {
  id: string;
  deliverAt: string;
}

export interface TopicPublisher {
  /** Resolves once the message is durable. One whose id is known gets the first receipt. */
  publish(message: NewMessage): Promise<Receipt>;
}

/** Calls a topic's object. The call is repeated after a transient failure, so it must be safe to repeat. */
export async function callTopic<Topic, Result>(
  env: Env,
  { workspaceId, topic }: TopicAddress,
  call: (topic: Topic) => Promise<Result>,
): Promise<Result> {
  if (!TOPIC_NAME.test(topic)) throw new Refusal('bad_request', TOPIC_HINT);
  return withRetries(() => call(env.TOPICS.getByName(`${workspaceId}/${topic}`) as Topic));
}

export interface Publication extends TopicAddress {
  payload: unknown;
  key?: string | null;
  delay?: string;
  /** How many messages in a row led to the run that publishes this one. */
  hops?: number;
}

export async function publishMessage(env: Env, publication: Publication): Promise<Receipt> {
  const { workspaceId, topic, payload, key, delay } = publication;
  const delayMs = delay ? parseDuration(delay) : 0;
  if (delayMs === undefined) throw new Refusal('bad_request', `"${delay}" is not a delay. ${DURATION_HINT}`);
  if (delayMs > limits.waitMs) throw new Refusal('bad_request', 'The delay is over the limit of 1 year');
  const hops = delayMs >= RESTFUL_DELAY_MS ? 0 : (publication.hops ?? 0) + 1;
  if (hops > limits.topicHops) {
    throw new Refusal(
      'too_large',
      `Messages have set each other off ${limits.topicHops} times in a row, which is the limit. If the circle is meant, give this one a delay of 1s or more`,
    );
  }
  const id = key ? derivedId(workspaceId, topic, key) : randomId();
  const message = { workspaceId, topic, id, json: JSON.stringify(payload ?? null), delayMs, hops };
  return callTopic(env, message, (publisher: TopicPublisher) => publisher.publish(message));
}
