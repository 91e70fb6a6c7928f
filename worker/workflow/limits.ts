const MB = 1024 * 1024;
const DAY = 86_400_000;

/** Every limit that users can meet. docs/limits.md lists the same ones. */
export const limits = {
  nodes: 1000,
  edges: 10_000,
  documentBytes: 1.5 * MB,
  valueBytes: 10 * MB,
  valueDepth: 100,
  fileBytes: 100 * MB,
  stepsPerRun: 100_000,
  subWorkflowDepth: 10,
  sandboxBytes: 32 * MB,
  waitMs: 366 * DAY,
  deliveriesPerSecond: 200,
  /** How long the delivery log keeps an entry. The relay's promise covers the last 24 hours of it. */
  deliveryLogMs: 3 * DAY,
  /** How long a trigger listens for a test event. */
  listenMs: 10 * 60_000,
  refusalsPerTrigger: 100,
  shortestPollMs: 5000,
  /** For one page of a poll, one item's details, or one registration of a webhook. */
  pollMs: 2 * 60_000,
  longestBackoffMs: 3_600_000,
  cursorBytes: 1 * MB,
  /** An item that is no longer listed is remembered until this many newer ones have come. */
  rememberedItems: 100_000,
  formFields: 100,
  /** Fields and files in one multipart body. */
  multipartParts: 1000,
  filesPerDelivery: 50,
  emailBytes: 25 * MB,
  /** How many runs in a row may each be started by a message that the one before published without a delay. */
  topicHops: 100,
  attempts: 100,
  /** An alarm may run for 15 minutes, so one attempt has to end well before that. */
  timeoutMs: 10 * 60_000,
  loopConcurrency: 100,
  agentTools: 128,
  agentTurns: 1000,
  /** In an agent's memory for one key, and in one conversation of a chat. */
  rememberedExchanges: 100,
  chatCharacters: 20_000,
  chatFiles: 10,
  /** How long a chat keeps a conversation after its last message. */
  chatMs: 30 * DAY,
  /** The highest that a workflow's concurrency or rate can be set to. */
  runsAtOnce: 10_000,
  /** One export holds a workflow and all that it calls. */
  exportWorkflows: 200,
  exportDocumentBytes: 5 * MB,
  exportLoopDepth: 32,
  pageSize: 200,
  titleCharacters: 200,
  /** How much of a run's title and payload a search looks through, and how many runs in one request. */
  searchCharacters: 4000,
  runsPerSearch: 5000,
  workflowsPerImport: 1000,
  curlBytes: MB / 4,
  openApiBytes: 50 * MB,
  promptCharacters: 10_000,
  /** One request to the assistant, with its repairs. */
  assistantMs: 5 * 60_000,
  assistantRepairs: 2,
  /** How many published workflows MCP offers as tools. */
  workflowTools: 100,
  /** Registrations in one window, from a network address. */
  oauthClientsPerAddress: 30,
  workflowsInStats: 50,
  runsClearedAtOnce: 50,
  connectionBytes: 32 * 1024,
  storeKeyLength: 500,
  storeValueBytes: 128 * 1024,
  storeBytes: 1024 * MB,
  variables: 250,
  variableBytes: 32 * 1024,
  /** How long one API call may wait for a run to end. */
  waitSeconds: 120,
  /** Wrong passwords in one window, for an account and from a network address. */
  failedSignInsPerAccount: 10,
  failedSignInsPerAddress: 50,
  /** Sign-ups and new guests in one window, from a network address. */
  signUpsPerAddress: 20,
  attemptWindowMs: 15 * 60_000,
  invitationMs: 7 * DAY,
  resetLinkMs: DAY,
  guestMs: 7 * DAY,
  guestWorkflows: 10,
  keyDays: 3650,
  workspacesPerUser: 20,
} as const;

export function formatBytes(bytes: number): string {
  if (bytes >= MB) return `${Number((bytes / MB).toFixed(1))} MB`;
  return bytes >= 1024 ? `${Math.round(bytes / 1024)} KB` : `${bytes} B`;
}

const encoder = new TextEncoder();

/** Whether text takes more than `bytes` in UTF-8. Encodes it only when its length cannot tell. */
export function exceedsBytes(text: string, bytes: number): boolean {
  if (text.length > bytes) return true;
  return text.length * 3 > bytes && encoder.encode(text).length > bytes;
}
