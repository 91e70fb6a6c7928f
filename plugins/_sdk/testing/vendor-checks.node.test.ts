import { createClient } from 'v0-sdk';
import { expect, test } from 'vitest';
import { createChat } from '../../v0/actions.ts';
import { TEST_KEY } from './kit.ts';
import { expectSameAsSdk } from './vendor-sdk.ts';
import { typeErrors } from './vendor-types.ts';

test("a field that the vendor's types lack is an error, in a request or deep in an answer", () => {
  const errors = typeErrors("import type { ChatDetail, ChatsCreateRequest } from 'v0-sdk';", [
    ['ChatsCreateRequest', { message: 'Hi', sytem: 'Be brief' }],
    ['Answer<ChatDetail>', { latestVersion: { previewUrl: 'https://demo.test' } }],
  ]);
  expect(errors).toMatch(/sytem[\s\S]*previewUrl/);
});

test("a request that differs from the SDK's is an error", async () => {
  const sdk = (origin) => createClient({ apiKey: TEST_KEY, baseUrl: `${origin}/v1` }).chats.create({ message: 'Ho' });
  await expect(expectSameAsSdk(createChat, { message: 'Hi' }, { answer: { id: 'c' }, sdk })).rejects.toThrow(/equal/);
});
