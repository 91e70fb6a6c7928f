import { html } from 'hono/html';
import { z } from 'zod';
import { browserOrigin, publicOrigin } from '../../auth/origin.ts';
import { findSignIn } from '../../auth/session.ts';
import { beginConsent, finishConsent } from '../../operations/connection-consent.ts';
import { pageResponse } from '../../triggers/page.ts';
import { OAUTH_CALLBACK_PATH } from '../../workflow/oauth-callback.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { route } from '../routing/route.ts';

const REFUSAL_LENGTH = 500;

export const consentRoutes = [
  route({
    method: 'post',
    path: '/api/connections/{name}/authorize',
    access: 'write',
    summary: 'Get the address at which a person consents to an OAuth connection. It works once, for 15 minutes',
    reply: z.object({ url: z.string() }),
    async handle({ requester, env, request, params }) {
      const sessionId = requester.user && (await findSignIn(env, request))?.sessionId;
      // A browser has to come back to the origin that holds its cookie.
      const origin = sessionId ? browserOrigin(env, request) : publicOrigin(env, request.url);
      return beginConsent(requester, params.name, { redirectUri: origin + OAUTH_CALLBACK_PATH, sessionId });
    },
  }),
  route({
    method: 'get',
    path: OAUTH_CALLBACK_PATH,
    access: 'public',
    query: z.object({
      state: z.string().default(''),
      code: z.string().optional(),
      error: z.string().optional(),
      error_description: z.string().optional(),
    }),
    async handle({ env, request, query: { state, code, error, error_description } }) {
      const refusal = [error, error_description].filter(Boolean).join(': ').slice(0, REFUSAL_LENGTH);
      try {
        const sessionId = (await findSignIn(env, request))?.sessionId;
        const name = await finishConsent(env, { state, sessionId, code, refusal });
        return pageResponse('Connected', html`<p>The connection "${name}" is ready. You can close this window.</p>`);
      } catch (failure) {
        if (!(failure instanceof Refusal)) throw failure;
        const status = failure.code === 'forbidden' ? 403 : 400;
        return pageResponse('Not connected', html`<p class="problem">${failure.message}</p>`, status);
      }
    },
  }),
];
