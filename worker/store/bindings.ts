/** The bindings and settings of wrangler.jsonc. docs/configuration.md describes each. */
export interface Env {
  DB: D1Database;
  FILES: R2Bucket;
  RUNS: DurableObjectNamespace;
  GATES: DurableObjectNamespace;
  METERS: DurableObjectNamespace;
  SCHEDULER: DurableObjectNamespace;
  TOPICS: DurableObjectNamespace;
  CONVERSATIONS: DurableObjectNamespace;
  TRIGGER_SOURCES: DurableObjectNamespace;
  KEY_VALUES: DurableObjectNamespace;
  HEAVY_WORK: DurableObjectNamespace;
  OAUTH_GRANTS: DurableObjectNamespace;
  ASSETS: Fetcher;
  /** Signs sessions. */
  RUNNEL_AUTH_SECRET: string;
  /** Encrypts connections. Several keys, newest first and separated by commas, allow rotation. */
  RUNNEL_ENCRYPTION_KEY: string;
  /** Lets whoever holds it make the owner's account, once. */
  RUNNEL_SETUP_TOKEN?: string;
  RUNNEL_ADMIN_KEY?: string;
  /** Set by `npm start`, where no proxy vouches for a client's address. */
  RUNNEL_LOCAL?: string;
  RUNNEL_OIDC_ISSUER?: string;
  RUNNEL_OIDC_NAME?: string;
  [signInClient: `RUNNEL_${'GITHUB' | 'GOOGLE' | 'VERCEL' | 'OIDC'}_${string}`]: string | undefined;
  /** The address that people reach this instance at, for links. */
  RUNNEL_URL?: string;
  /** The domain whose mail Email Routing sends here, for showing a workflow's address. */
  RUNNEL_EMAIL_DOMAIN?: string;
  RUNNEL_BLOCK_PRIVATE?: string;
  /** Looks up names under `npm start`. */
  RESOLVER?: Fetcher;
  /** When true, no trigger starts a run. */
  RUNNEL_TRIGGERS_OFF?: string;
  /** How many outside requests one invocation may make. */
  RUNNEL_SUBREQUESTS?: string;
  /** How many steps of a run may call out at a time. */
  RUNNEL_CALLS_IN_FLIGHT?: string;
  /** How long a run is kept after it ends. */
  RUNNEL_RETENTION_DAYS?: string;
}

/** A numeric setting, or its default when it is unset or no positive number. */
export const numberSetting = (text: string | undefined, fallback: number) =>
  Number(text) > 0 ? Number(text) : fallback;

const FREE_PLAN_SUBREQUESTS = 50;

export const subrequestLimit = (env: Env) => numberSetting(env.RUNNEL_SUBREQUESTS, FREE_PLAN_SUBREQUESTS);
