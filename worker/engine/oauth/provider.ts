import { ActionError, createHttp, type Http } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { outboundFor } from '../outbound/guard.ts';

const TIMEOUT_MS = 30_000;
/** A provider's answer is a few tokens. */
const ANSWER_LIMITS = { valueBytes: 64 * 1024, valueDepth: 20 };

export const loadProtocol = () => import('../../../plugins/_sdk/oauth-protocol.ts');

/** For one request to a token endpoint. It does not end with the step that asked, or a rotated token would be lost. */
export function providerHttp(env: Env): Http {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const controller = new AbortController();
  timeout.addEventListener('abort', () =>
    controller.abort(new ActionError(`The provider gave no access token in ${TIMEOUT_MS / 1000}s`, { retry: true })),
  );
  return createHttp({ fetch: outboundFor(env).fetch, signal: controller.signal, limits: ANSWER_LIMITS });
}
