import {
  addressField,
  type ConnectionType,
  clientIdField,
  field,
  type OAuthClient,
  scopesField,
  textAt,
  z,
} from '../_sdk/index.ts';
import { readKeyFile } from './service-account.ts';

const SCOPE_PREFIX = 'https://www.googleapis.com/auth/';
const DRIVE_ORIGIN = 'https://www.googleapis.com';
/** Google counts requests by the minute. */
const QUOTA_WINDOW_MS = 60_000;
const RATE_LIMITS = ['rateLimitExceeded', 'userRateLimitExceeded'];

const group = 'Advanced';
const forPerson = { showWhen: { grant: ['authorization-code'] } };
const forServiceAccount = { showWhen: { grant: ['service-account'] } };

const sharedFields = z.object({
  grant: field
    .select('Sign in with', ['authorization-code', 'service-account'], {
      description: 'With an authorization code a person consents. A service account needs nobody',
    })
    .default('authorization-code'),
  clientId: clientIdField({ ...forPerson, example: '123-abc.apps.googleusercontent.com' }).optional(),
  clientSecret: field.secret('Client secret', forPerson).optional(),
  serviceAccountKey: field
    .secret('Service account key', { description: 'All the text of its JSON file', ...forServiceAccount })
    .optional(),
  actAs: field
    .text('Act as', {
      description: 'The address of a user of your Workspace. It takes domain-wide delegation',
      ...forServiceAccount,
    })
    .trim()
    .optional(),
  authorizeUrl: addressField('Authorization URL', { group, ...forPerson }).default(
    'https://accounts.google.com/o/oauth2/v2/auth',
  ),
  tokenUrl: addressField('Token URL', { group }).default('https://oauth2.googleapis.com/token'),
});

export type GoogleValues = z.output<typeof sharedFields> & { baseUrl: string; scopes: string };

function requireFieldsOfGrant(values: GoogleValues, context: z.RefinementCtx): void {
  const refuse = (name: string, message: string) => context.addIssue({ code: 'custom', path: [name], message });
  if (values.grant === 'authorization-code') {
    if (!values.clientId) refuse('clientId', 'Copy this from your OAuth client at Google');
    if (!values.clientSecret) refuse('clientSecret', 'Copy this from your OAuth client at Google');
  } else if (!readKeyFile(values.serviceAccountKey)) {
    refuse('serviceAccountKey', "Paste all the text of a service account's JSON key file");
  }
}

function oauth(values: GoogleValues): OAuthClient {
  const { grant, clientId = '', clientSecret, authorizeUrl, tokenUrl, scopes, actAs } = values;
  const key = readKeyFile(values.serviceAccountKey);
  if (grant === 'service-account' && key) {
    const { client_email: issuer, private_key: privateKey, private_key_id: keyId } = key;
    return { grant: 'jwt-bearer', tokenUrl, scopes, issuer, privateKey, keyId, subject: actAs || undefined };
  }
  return {
    grant: 'authorization-code',
    authorizeUrl,
    tokenUrl,
    clientId,
    clientSecret,
    scopes,
    // Without both, a second consent gives no refresh token.
    parameters: { access_type: 'offline', prompt: 'consent' },
    // Short ones such as "email" come back under other names.
    requiredScopes: scopes.split(/\s+/).filter((scope) => scope.startsWith('https://')),
  };
}

/** Where Drive is, which lists spreadsheets and documents too. A proxy that stands in for one API serves both. */
export function driveUrlOf({ baseUrl }: GoogleValues): string {
  const { origin, hostname } = new URL(baseUrl);
  return `${hostname.endsWith('.googleapis.com') ? DRIVE_ORIGIN : origin}/drive/v3`;
}

const guideFor = (apis: string) => ({
  url: 'https://console.cloud.google.com/apis/credentials',
  steps: [
    `In the Google Cloud console, choose or make a project, and enable ${apis}.`,
    'Set up the consent screen, and publish the app or make it internal. While it is in testing, Google ends each consent after 7 days.',
    'Make an OAuth client of the type "Web application", with the redirect address that this form shows. Copy its ID and secret here.',
    'Or make a service account and a JSON key for it. Share what it may use with its address, or have it act as a user.',
  ],
});

interface GoogleApi extends Pick<ConnectionType<GoogleValues>, 'type' | 'label' | 'test'> {
  baseUrl: string;
  /** Without their common start. */
  scopes: string[];
  /** For an API whose files only Drive can list. */
  listsWithDrive?: boolean;
}

export function defineGoogleConnection(api: GoogleApi): ConnectionType<GoogleValues> {
  const { type, label, test, baseUrl, listsWithDrive } = api;
  const scopes = [...api.scopes, ...(listsWithDrive ? ['drive.metadata.readonly'] : [])];
  const ownFields = {
    baseUrl: addressField('Base URL', { description: 'For a proxy', group }).default(baseUrl),
    scopes: scopesField({ group }).default(scopes.map((scope) => SCOPE_PREFIX + scope).join(' ')),
  };
  return {
    type,
    label,
    test,
    fields: sharedFields.extend(ownFields).superRefine(requireFieldsOfGrant),
    oauth,
    otherUrls: (values) => (listsWithDrive ? [driveUrlOf(values)] : []),
    guide: guideFor(`the ${label} API${listsWithDrive ? ' and the Google Drive API' : ''}`),
    errorMessage: (body) => textAt(body, 'error.message'),
    retryDelay({ status, body }) {
      const isLimited = status === 403 && RATE_LIMITS.includes(textAt(body, 'error.errors.0.reason') ?? '');
      return isLimited || status === 429 ? QUOTA_WINDOW_MS : undefined;
    },
  };
}
