import { createClerkClient } from '@clerk/backend';
import { expect, test } from 'vitest';
import { createStep, inTurn, reply, runAction, TEST_KEY } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { createUser, deleteUser, getUser, updateUser } from './actions.ts';

const typed = vendorTypes(`import type { ClerkClient, UserJSON } from '@clerk/backend';
  type Users = ClerkClient['users'];`);
const address = (id, email_address) => ({ id, email_address, linked_to: [] });
const answer = typed('Answer<UserJSON>', {
  id: 'user_1',
  first_name: 'Jo',
  last_name: null,
  primary_email_address_id: 'b',
  email_addresses: [address('a', 'old@example.com'), address('b', 'jo@example.com')],
  public_metadata: { plan: 'pro' },
  private_metadata: { note: 'hidden' },
  created_at: 1,
  updated_at: 2,
});

const sameAsSdk = (action, input, use, given = answer) =>
  expectSameAsSdk(action, input, {
    answer: given,
    headers: ['clerk-api-version'],
    sdk: (apiUrl) => use(createClerkClient({ secretKey: TEST_KEY, apiUrl, telemetry: { disabled: true } }).users),
  });

test('get-user gives the primary address, and no private metadata', async () => {
  const { output } = await sameAsSdk(getUser, { userId: 'user_1' }, (users) => users.getUser('user_1'));
  expect(output).toEqual({
    id: 'user_1',
    firstName: 'Jo',
    lastName: null,
    primaryEmailAddress: 'jo@example.com',
    publicMetadata: { plan: 'pro' },
    createdAt: 1,
    updatedAt: 2,
  });
});

const names = { firstName: 'Jo', lastName: 'Doe' };
const metadata = { publicMetadata: { planName: 'pro' }, privateMetadata: { seats: 3 } };

test('create-user', async () => {
  const fields = { ...names, ...metadata, password: 'a long phrase' };
  const params = typed("Parameters<Users['createUser']>[0]", { emailAddress: ['jo@example.com'], ...fields });
  await sameAsSdk(createUser, { email: 'jo@example.com', ...fields }, (users) => users.createUser(params));
});

test('create-user without a password, on an instance that asks for one', async () => {
  const missing = reply(422, { errors: [{ code: 'form_data_missing', message: 'missing data' }] });
  const instance = ({ body }) => (body.password || body.skip_password_requirement ? answer : missing);
  const params = typed("Parameters<Users['createUser']>[0]", {
    emailAddress: ['jo@example.com'],
    skipPasswordRequirement: true,
  });
  await sameAsSdk(createUser, { email: 'jo@example.com', password: '' }, (users) => users.createUser(params), instance);
});

test('update-user sets names, then replaces metadata', async () => {
  await sameAsSdk(updateUser, { userId: 'user_1', ...names, ...metadata }, async (users) => {
    await users.updateUser('user_1', typed("Parameters<Users['updateUser']>[1]", names));
    await users.replaceUserMetadata('user_1', typed("Parameters<Users['replaceUserMetadata']>[1]", metadata));
  });
});

test('update-user can merge metadata, and refuses to change nothing', async () => {
  const input = { userId: 'user_1', firstName: '', mergeMetadata: true };
  await sameAsSdk(updateUser, { ...input, ...metadata }, (users) => users.updateUserMetadata('user_1', metadata));
  await expect(runAction(updateUser, input)).rejects.toThrow(/nothing to change/);
});

test('delete-user', async () => {
  const deleted = { id: 'user_1', deleted: true };
  const { output } = await sameAsSdk(deleteUser, { userId: 'user_1' }, (users) => users.deleteUser('user_1'), deleted);
  expect(output).toEqual(deleted);
});

test('a user who is not there fails the first attempt to delete, and ends a later one', async () => {
  const missing = reply(404, { errors: [{ message: 'not found', long_message: 'No user has this id' }] });
  await expect(runAction(deleteUser, { userId: 'user_1' }, { answer: missing })).rejects.toThrow(
    /404: No user has this id$/,
  );

  const step = createStep(deleteUser, { answer: inTurn(reply(504), missing) });
  await expect(step.run({ userId: 'user_1' })).rejects.toMatchObject({ retry: true });
  expect(await step.run({ userId: 'user_1' })).toEqual({ id: 'user_1', deleted: true });
});
