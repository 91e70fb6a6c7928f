import { DurableObject } from 'cloudflare:workers';
import type { AccountWork } from '../auth/heavy-work.ts';
import { clearBatch, nudgeRuns, type SweepWork } from '../engine/upkeep/sweep.ts';
import type { EmailWork } from '../operations/email.ts';
import type { ShareOptions } from '../share/public-document.ts';
import type { Env } from '../store/bindings.ts';
import type { IncomingEmail } from '../triggers/email/receive.ts';
import type { WorkflowDocument } from '../workflow/document.ts';
import { app } from './app.ts';
import { markAsInObject } from './heavy-routes.ts';

/** Does what takes more than the 10 ms of CPU that the Free plan gives a request or a cron tick. It stores nothing. */
export class HeavyWork extends DurableObject<Env> implements AccountWork, SweepWork, EmailWork {
  async hashPassword(password: string): Promise<string> {
    return (await import('../auth/scrypt.ts')).hashPassword(password);
  }

  async verifyPassword(given: { hash: string; password: string }): Promise<boolean> {
    return (await import('../auth/scrypt.ts')).verifyPassword(given);
  }

  async copyForSharing(draft: WorkflowDocument, options: ShareOptions) {
    return (await import('../auth/share-copy.ts')).copyForSharing(draft, options);
  }

  async nudgeRuns(ids: string[]): Promise<void> {
    return nudgeRuns(this.env, ids);
  }

  async clearBatch(endedBefore: number): Promise<boolean> {
    return clearBatch(this.env, endedBefore);
  }

  async receiveEmail(email: IncomingEmail) {
    const { receiveEmail } = await import('../triggers/email/receive.ts');
    return receiveEmail(this.env, (work) => this.ctx.waitUntil(work), email);
  }

  /** Serves a request that the front Worker has passed on unread. */
  override async fetch(request: Request): Promise<Response> {
    markAsInObject(request);
    const waitUntil = (work: Promise<unknown>) => this.ctx.waitUntil(work);
    return app.fetch(request, this.env, { waitUntil, passThroughOnException() {}, props: {} });
  }
}
