import type { WorkflowDocument } from '../../../../worker/workflow/document.ts';
import type { RunMessage, StepSummary } from '../../../../worker/workflow/run.ts';
import { isSameJson } from '../../../../worker/workflow/same-json.ts';
import { ApiError, api, type Page } from '../../../api/client.ts';
import type { LiveRun, LiveRunStore } from './live-run.ts';
import { StepIndex } from './step-index.ts';

const RECONNECT_MS = [250, 1000, 2000, 5000];

function withSteps({ steps, stepByNode }: Pick<LiveRun, 'steps' | 'stepByNode'>, changed: StepSummary[]) {
  for (const step of changed) steps.put(step);
  const nodes = new Set(changed.map(({ node }) => node));
  const entries = [...nodes].map((node) => [node, steps.stepFor(node) as StepSummary] as const);
  return { steps, stepByNode: new Map([...stepByNode, ...entries]) };
}

function close(socket: WebSocket): void {
  socket.onclose = null;
  socket.onmessage = null;
  // Closing a socket that is still connecting logs an error.
  if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
  else socket.close();
}

/** Keeps a store up to date with a run, through dropped sockets, until the function that it gives is called. */
export function followRun(runId: string, store: LiveRunStore): () => void {
  const path = `/runs/${encodeURIComponent(runId)}`;
  let connection = new AbortController();
  let failures = 0;

  function reconnect(delayMs: number): void {
    connection.abort();
    connection = new AbortController();
    const { signal } = connection;
    const timer = setTimeout(() => connect(signal).catch((error) => signal.aborted || recover(error)), delayMs);
    signal.addEventListener('abort', () => clearTimeout(timer));
  }

  function recover(error?: Error): void {
    const isFinal = error instanceof ApiError && !error.isPassing;
    // With a run on the screen, passing trouble is only a notice.
    store.setState({ isReconnecting: !isFinal, error: isFinal || !store.getState().run ? error : undefined });
    if (isFinal) connection.abort();
    else reconnect(RECONNECT_MS[Math.min(failures++, RECONNECT_MS.length - 1)] as number);
  }

  async function readRest(from: string, signal: AbortSignal): Promise<void> {
    for (let cursor: string | null = from; cursor !== null; ) {
      const query = new URLSearchParams({ cursor, limit: '200', data: 'false' });
      const page: Page<StepSummary> = await api('GET', `${path}/steps?${query}`);
      if (signal.aborted) return;
      cursor = page.next;
      // What the socket has sent is never older than a page.
      const unseen = page.items.filter(({ key }) => !store.getState().steps.has(key));
      store.setState({ ...withSteps(store.getState(), unseen), isPaging: cursor !== null });
    }
  }

  function take({ type, run, steps, next }: RunMessage, signal: AbortSignal): void {
    const before = store.getState();
    if (type === 'snapshot') {
      failures = 0;
      const fresh = withSteps({ steps: new StepIndex(), stepByNode: new Map() }, steps);
      store.setState({ run, ...fresh, isReconnecting: false, isPaging: Boolean(next), error: undefined });
      if (next) readRest(next, signal).catch((error) => signal.aborted || recover(error));
    } else if (before.run?.endedAt && before.run.endedAt !== run.endedAt) {
      // A retry forgets steps and may bring another document, and an update tells of neither.
      reconnect(0);
    } else {
      store.setState({ run, ...withSteps(before, steps) });
    }
  }

  async function connect(signal: AbortSignal): Promise<void> {
    // This comes first because a socket cannot say why it was refused.
    const { document } = await api<{ document: WorkflowDocument }>('GET', `${path}/document`);
    if (signal.aborted) return;
    if (!isSameJson(document, store.getState().document)) store.setState({ document });
    const socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/api${path}/live`);
    socket.onmessage = ({ data }) => take(JSON.parse(data), signal);
    socket.onclose = () => recover();
    signal.addEventListener('abort', () => close(socket));
  }

  reconnect(0);
  return () => connection.abort();
}
