import { ActionError, defineAction, field, path, withoutBlanks, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { requestUser, userOutput } from './user.ts';

const userId = field.text('User id', { example: 'user_123' }).min(1);
const profile = z.object({
  firstName: field.text('First name', { example: 'Jo' }).optional(),
  lastName: field.text('Last name').optional(),
  publicMetadata: field.keyValue('Public metadata', { group: 'Metadata' }).optional(),
  privateMetadata: field.keyValue('Private metadata', { group: 'Metadata' }).optional(),
});
type Profile = z.output<typeof profile>;

const namesOf = (user: Profile) => withoutBlanks({ first_name: user.firstName, last_name: user.lastName });
const metadataOf = (user: Profile) =>
  withoutBlanks({ public_metadata: user.publicMetadata, private_metadata: user.privateMetadata });
const isEmpty = (fields: object) => Object.keys(fields).length === 0;

const givesUser = { connection, output: userOutput, display: [{ as: 'card' }] } as const;

export const getUser = defineAction({
  slug: 'get-user',
  label: 'Get user',
  description: 'Reads a user by id',
  ...givesUser,
  input: z.object({ userId }),
  run: ({ userId }, { http }) => requestUser(http, { url: path`users/${userId}` }),
});

export const createUser = defineAction({
  slug: 'create-user',
  label: 'Create user',
  description: 'Creates a user with an email address',
  ...givesUser,
  input: z.object({
    email: field.text('Email', { example: 'jo@example.com' }).trim().min(1),
    ...profile.shape,
    password: field
      .text('Password', { description: "It is stored with the run, as part of the step's input" })
      .optional(),
  }),

  run({ email, password, ...user }, { http }) {
    // An instance that has passwords turned on refuses a user without one, unless it is told that this is meant.
    const access = password ? { password } : { skip_password_requirement: true };
    const json = withoutBlanks({ email_address: [email], ...access, ...namesOf(user), ...metadataOf(user) });
    return requestUser(http, { url: 'users', json });
  },
});

export const updateUser = defineAction({
  slug: 'update-user',
  label: 'Update user',
  description: "Changes a user's name or metadata. Unset fields stay as they are",
  ...givesUser,
  input: z.object({
    userId,
    ...profile.shape,
    mergeMetadata: field
      .boolean('Merge metadata', {
        description: 'Keeps the keys that are not given. When off, they go',
        group: 'Metadata',
      })
      .default(false),
  }),

  async run({ userId, mergeMetadata, ...user }, { http }) {
    const url = path`users/${userId}`;
    const names = namesOf(user);
    const metadata = metadataOf(user);
    const renamed = isEmpty(names) ? undefined : await requestUser(http, { url, method: 'PATCH', json: names });
    if (!isEmpty(metadata))
      return requestUser(http, { url: `${url}/metadata`, method: mergeMetadata ? 'PATCH' : 'PUT', json: metadata });
    if (!renamed) throw new ActionError('There is nothing to change. Set a name or metadata');
    return renamed;
  },
});

export const deleteUser = defineAction({
  slug: 'delete-user',
  label: 'Delete user',
  description: 'Deletes a user for good',
  connection,
  input: z.object({ userId }),
  output: z.object({ id: z.string(), deleted: z.boolean() }),

  async run({ userId }, { http, attempt }) {
    const { deleted } = await http.json(
      // An earlier attempt may have deleted the user before its answer was lost.
      { url: path`users/${userId}`, method: 'DELETE', accept: (status) => status === 404 && attempt > 1 },
      z.object({ deleted: z.boolean().default(true) }),
    );
    return { id: userId, deleted };
  },
});
