import { type Http, type HttpRequest, maybe, z } from '../_sdk/index.ts';

const metadata = z.record(z.string(), z.unknown());

const answer = z.object({
  id: z.string(),
  first_name: maybe(z.string()),
  last_name: maybe(z.string()),
  primary_email_address_id: maybe(z.string()),
  email_addresses: maybe(z.array(z.object({ id: z.string(), email_address: z.string() }))),
  public_metadata: maybe(metadata),
  created_at: maybe(z.number()),
  updated_at: maybe(z.number()),
});

export const userOutput = z.object({
  id: z.string(),
  firstName: z.string().nullable(),
  lastName: z.string().nullable(),
  primaryEmailAddress: z.string().nullable(),
  publicMetadata: metadata,
  createdAt: z.number().nullable().describe('Milliseconds since 1970'),
  updatedAt: z.number().nullable().describe('Milliseconds since 1970'),
});

/** Makes a request that Clerk answers with a user. Private metadata is left out, since runs are stored. */
export async function requestUser(http: Http, request: HttpRequest): Promise<z.input<typeof userOutput>> {
  const user = await http.json(request, answer);
  const primary = user.email_addresses?.find(({ id }) => id === user.primary_email_address_id);
  return {
    id: user.id,
    firstName: user.first_name,
    lastName: user.last_name,
    primaryEmailAddress: primary?.email_address ?? null,
    publicMetadata: user.public_metadata ?? {},
    createdAt: user.created_at,
    updatedAt: user.updated_at,
  };
}
