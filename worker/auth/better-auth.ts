import { apiKey } from '@better-auth/api-key';
import { drizzleAdapter } from 'better-auth/adapters/drizzle';
import { betterAuth } from 'better-auth/minimal';
import { organization } from 'better-auth/plugins/organization';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import * as tables from '../store/schema/accounts.ts';

const schema = {
  user: tables.users,
  session: tables.sessions,
  account: tables.accounts,
  verification: tables.verifications,
  organization: tables.workspaces,
  member: tables.members,
  invitation: tables.invitations,
  apikey: tables.apiKeys,
};

export function createAuth(env: Env, origin: string) {
  return betterAuth({
    appName: 'Runnel',
    baseURL: origin,
    secret: env.RUNNEL_AUTH_SECRET,
    database: drizzleAdapter(database(env), { provider: 'sqlite', schema }),
    emailAndPassword: { enabled: true, disableSignUp: true },
    telemetry: { enabled: false },
    advanced: { cookiePrefix: 'runnel', ipAddress: { ipAddressHeaders: ['cf-connecting-ip'] } },
    plugins: [
      organization({ allowUserToCreateOrganization: false, disableOrganizationDeletion: true }),
      apiKey({
        references: 'organization',
        defaultPrefix: 'runnel_',
        maximumNameLength: 100,
        rateLimit: { enabled: false },
      }),
    ],
  });
}

export type Auth = ReturnType<typeof createAuth>;
