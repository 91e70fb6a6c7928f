import { spend } from '../auth/attempts.ts';
import { type Caller, requireCaller } from '../auth/caller.ts';
import { addressOf } from '../auth/endpoints.ts';
import { fromVersion } from '../engine/client/launch.ts';
import type { StartRequest } from '../engine/journal/header.ts';
import type { ChatReader } from '../engine/object/chat-replies.ts';
import type { Env } from '../store/bindings.ts';
import { derivedId } from '../store/ids.ts';
import { configOf, findTarget } from '../triggers/target.ts';
import { type ChatSettings, chatTrigger } from '../workflow/builtins/chat.ts';
import type { WorkflowDocument, WorkflowNode } from '../workflow/document.ts';
import { isRefusal, Refusal } from '../workflow/refusal.ts';
import { pinVersion, requireWorkflow } from './workflows.ts';

export interface ChatAddress {
  workflowId: string;
  nodeId: string;
  /** A secret that the client made up. Whoever has it can read a public chat's conversation. */
  conversation: string;
}

/** One conversation of a chat, opened by someone who may be in it. */
export interface OpenChat {
  env: Env;
  workspaceId: string;
  settings: ChatSettings & { title: string };
  reader: ChatReader;
  caller?: Caller;
  /** Refuses a message if the chat takes none just now, and otherwise says what its run starts from. */
  admit(): Promise<Omit<StartRequest, 'id' | 'input'>>;
}

const noSuchChat = () => new Refusal('not_found', 'There is no chat at this address. It may not be published yet');

function settingsOf({ name }: WorkflowDocument, node: WorkflowNode | undefined): OpenChat['settings'] {
  const settings = node?.type === chatTrigger.type && chatTrigger.input.safeParse(configOf(node)).data;
  if (!settings) throw noSuchChat();
  return { ...settings, title: settings.title || name };
}

/** `owner` is part of the session's id, so that one member's secret opens nothing for another. */
function readerOf(address: ChatAddress, owner: string, settings: ChatSettings, member?: Caller): ChatReader {
  const { workflowId, nodeId, conversation } = address;
  if (!/^[\w-]{20,100}$/.test(conversation))
    throw new Refusal('bad_request', 'A conversation is named by 20 to 100 random letters and digits, such as a UUID');
  return {
    sessionId: derivedId(workflowId, nodeId, owner, conversation),
    isMember: member?.permissions.includes('read') ?? false,
    mayDecide: settings.approvals === 'sender' || (member?.permissions.includes('write') ?? false),
  };
}

const nameOf = ({ user, key }: Caller) => user?.id ?? key?.id ?? 'admin';

async function openDraft(env: Env, request: Request, address: ChatAddress): Promise<OpenChat> {
  const { workflowId, nodeId } = address;
  const caller = await requireCaller(env, request, 'write');
  const { workspaceId } = caller;
  const requester = { ...caller, env, origin: new URL(request.url).origin };
  const { document } = await requireWorkflow(requester, workflowId);
  const settings = settingsOf(
    document,
    document.nodes.find(({ id }) => id === nodeId),
  );
  const start = { workspaceId, workflowId, origin: requester.origin, triggerId: nodeId };
  return {
    env,
    workspaceId,
    settings,
    caller,
    reader: readerOf(address, `draft ${nameOf(caller)}`, settings, caller),
    admit: async () => ({ ...start, ...(await pinVersion(requester, workflowId, 'draft')) }),
  };
}

/** Anyone may use a public chat, so a sign-in that has ended or is for another workspace is no obstacle there. */
async function memberOf(env: Env, request: Request, workspaceId: string, isPublic: boolean) {
  try {
    const caller = await requireCaller(env, request, 'trigger');
    if (caller.workspaceId === workspaceId) return caller;
    throw noSuchChat();
  } catch (error) {
    if (isPublic && isRefusal(error)) return undefined;
    throw error;
  }
}

export async function openChat(env: Env, request: Request, address: ChatAddress, isDraft: boolean): Promise<OpenChat> {
  if (isDraft) return openDraft(env, request, address);
  const target = await findTarget(env, address, chatTrigger.type);
  if (!target?.published) throw noSuchChat();
  const { workspaceId, workflowId, nodeId, published } = target;
  const settings = settingsOf(target.document, target.node);
  const isPublic = settings.access === 'public';
  const caller = await memberOf(env, request, workspaceId, isPublic);
  const reader = readerOf(address, isPublic || !caller ? 'public' : nameOf(caller), settings, caller);

  async function admit() {
    if (target?.offBecause) throw new Refusal('unavailable', 'This chat is closed just now');
    const chat = `chat ${workflowId}/${nodeId}`;
    // The visitor is counted first, so that one who is over their limit uses up nothing of the others'.
    if (!caller)
      await spend(env, [
        { key: `${chat} ${addressOf(env, request)}`, most: settings.messagesPerVisitor },
        { key: chat, most: settings.messagesInAll },
      ]);
    return fromVersion(published, nodeId);
  }
  return { env, workspaceId, settings, caller, reader, admit };
}
