import { createContext, useEffect, useState } from 'react';
import type { RunMessage, RunSummary, StepSummary } from '../../worker/workflow/run.ts';

export interface LiveRun {
  run: RunSummary;
  steps: ReadonlyMap<string, StepSummary>;
  /** For a node in a loop, its step that changed last. */
  latestByNode: ReadonlyMap<string, StepSummary>;
}

export const LiveRunContext = createContext<LiveRun | undefined>(undefined);

const RECONNECT_MS = 1000;

function withMessage(before: LiveRun | undefined, { type, run, steps }: RunMessage): LiveRun {
  const kept = type === 'update' ? before : undefined;
  return {
    run,
    steps: new Map([...(kept?.steps ?? []), ...steps.map((step) => [step.key, step] as const)]),
    latestByNode: new Map([...(kept?.latestByNode ?? []), ...steps.map((step) => [step.node, step] as const)]),
  };
}

/** Follows a run over a WebSocket, and connects again when that drops. */
export function useLiveRun(runId: string | undefined): LiveRun | undefined {
  const [live, setLive] = useState<LiveRun>();
  useEffect(() => {
    if (!runId) return;
    let socket: WebSocket;
    let timer: ReturnType<typeof setTimeout>;
    function connect() {
      socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/api/runs/${runId}/live`);
      socket.onmessage = ({ data }) => setLive((before) => withMessage(before, JSON.parse(data)));
      socket.onclose = () => {
        timer = setTimeout(connect, RECONNECT_MS);
      };
    }
    connect();
    return () => {
      clearTimeout(timer);
      socket.onclose = null;
      socket.onmessage = null;
      // Closing a socket that is still connecting logs an error.
      if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
      else socket.close();
    };
  }, [runId]);
  return live?.run.id === runId ? live : undefined;
}
