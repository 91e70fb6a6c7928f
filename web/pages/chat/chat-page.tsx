import { useParams } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { ApiError } from '../../api/client.ts';
import { Chat } from '../../features/chat/chat.tsx';
import { useSession } from '../../session/session.ts';
import { onDemand } from '../../ui/on-demand.tsx';
import { Loading, Notice } from '../../ui/states.tsx';

const SignIn = onDemand(async () => (await import('../../features/account/sign-in.tsx')).SignIn, <Loading />);

const Frame = ({ children }: { children: ReactNode }) => (
  <main className="mx-auto flex h-dvh max-w-3xl bg-surface md:border-x">{children}</main>
);

/** A published chat. One that is for members asks for a sign-in in its place. */
export function ChatPage() {
  const { workflowId, nodeId } = useParams({ from: '/chat/$workflowId/$nodeId' });
  const { user } = useSession();

  function renderRefusal(error: Error) {
    if (!(error instanceof ApiError) || error.isPassing) return undefined;
    if (error.status === 401) return <SignIn />;
    return (
      <Frame>
        <Notice title={error.message} />
      </Frame>
    );
  }

  const address = { workflowId, nodeId, isDraft: false };
  return (
    <Chat key={`${user?.id} ${workflowId} ${nodeId}`} address={address} Frame={Frame} renderRefusal={renderRefusal} />
  );
}
