import { createClient } from 'v0-sdk';
import { expect, test } from 'vitest';
import { runAction, TEST_KEY } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { createChat, sendMessage } from './actions.ts';

const typed = vendorTypes("import type { ChatDetail, ChatsCreateRequest, ChatsSendMessageRequest } from 'v0-sdk';");
const chat = (latestVersion) =>
  typed('Answer<ChatDetail>', { id: 'chat-1', webUrl: 'https://v0.test/1', text: 'Done', latestVersion });
const answer = chat({ status: 'completed', demoUrl: 'https://demo.test' });
const chats = (origin) => createClient({ apiKey: TEST_KEY, baseUrl: `${origin}/v1` }).chats;

test('create-chat', async () => {
  const input = typed('ChatsCreateRequest', { message: 'A pricing page', system: 'Use Tailwind' });
  const { output } = await expectSameAsSdk(createChat, input, { answer, sdk: (origin) => chats(origin).create(input) });
  expect(output).toEqual({ chatId: 'chat-1', url: 'https://v0.test/1', demoUrl: 'https://demo.test', text: 'Done' });
});

test('send-message, whose answer may hold no version', async () => {
  const input = { chatId: 'chat-1', ...typed('ChatsSendMessageRequest', { message: 'Why blue?' }) };
  const sdk = (origin) => chats(origin).sendMessage(input);
  const { output } = await expectSameAsSdk(sendMessage, input, { answer: chat(undefined), sdk });
  expect(output).toMatchObject({ chatId: 'chat-1', demoUrl: null });
});

test('a version that failed to build fails the step', async () => {
  const failed = runAction(createChat, { message: 'A page' }, { answer: chat({ status: 'failed' }) });
  await expect(failed).rejects.toThrow('See https://v0.test/1');
});
