import { useQuery } from '@tanstack/react-query';
import { SquarePen } from 'lucide-react';
import { type ComponentType, Fragment, type ReactNode, useState } from 'react';
import { Button } from '../../ui/button.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { Composer } from './composer.tsx';
import {
  type ChatAddress,
  chatQuery,
  type Draft,
  resumeConversation,
  sendMessage,
  startConversation,
} from './conversation.ts';
import { Exchange } from './exchange.tsx';
import { Markdown } from './markdown.tsx';

interface ChatProps {
  address: ChatAddress;
  /** Runs before the server is asked for the conversation, and before each message. */
  prepare?(): Promise<unknown>;
  /** What to show in place of a conversation that cannot be opened. */
  renderRefusal?(error: Error): ReactNode;
  /** Goes around everything but a refusal. */
  Frame?: ComponentType<{ children: ReactNode }>;
  renderFooter?(runId: string): ReactNode;
}

/** This browser's conversation with a chat trigger. */
export function Chat({ address, prepare, renderRefusal, Frame = Fragment, renderFooter }: ChatProps) {
  const [conversation, setConversation] = useState(() => resumeConversation(address));
  const { data: chat, error, refetch } = useQuery(chatQuery(conversation, prepare));
  const refusal = error && renderRefusal?.(error);
  if (refusal) return refusal;
  if (!chat) return <Frame>{error ? <LoadFailed error={error} retry={refetch} /> : <Loading />}</Frame>;
  const Title = address.isDraft ? 'h2' : 'h1';

  async function send(draft: Draft) {
    await prepare?.();
    await sendMessage(conversation, draft);
  }

  return (
    <Frame>
      <div className="flex size-full min-h-0 flex-col">
        <div className="flex items-center gap-2 border-b px-4 py-2.5">
          {!address.isDraft && <title>{chat.title}</title>}
          <Title className="min-w-0 flex-1 truncate font-semibold">{chat.title}</Title>
          <Button
            size="small"
            icon={SquarePen}
            disabled={chat.messages.length === 0}
            onClick={() => setConversation(startConversation(address))}
          >
            New conversation
          </Button>
        </div>
        {/* A reversed column stays scrolled to its end while an answer grows. */}
        <div
          role="log"
          aria-label="Conversation"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it
          tabIndex={0}
          className="flex min-h-0 flex-1 flex-col-reverse overflow-y-auto -outline-offset-2"
        >
          <div className="mb-auto grid grid-cols-1 gap-5 p-4">
            {chat.greeting && <Markdown text={chat.greeting} />}
            {chat.messages.map((message) => (
              <Exchange
                key={message.id}
                conversation={conversation}
                message={message}
                footer={renderFooter?.(message.id)}
              />
            ))}
          </div>
        </div>
        <div className="border-t p-3">
          <Composer allowsFiles={chat.allowsFiles} onSend={send} />
        </div>
      </div>
    </Frame>
  );
}
