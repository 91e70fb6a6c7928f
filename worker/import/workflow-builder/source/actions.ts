import type { JsonObject } from '../../../workflow/json.ts';

/** How an action's fields reached templates: under `data`, beside `success`, or alone. */
export type Envelope = 'wrapped' | 'flat' | 'bare';

export interface ActionMapping {
  label: string;
  envelope: Envelope;
  /** The field here, by its old key. */
  fields: Record<string, string>;
  /** Old defaults, by old key, that are not the default here. */
  defaults?: Record<string, string>;
  /** Parts of the output that have another name here. */
  renamed?: Record<string, string>;
  /** The part of the output that is its list. */
  list?: string;
}

/** `same` lists the fields that keep their name. */
function action(
  label: string,
  envelope: Envelope,
  same: string,
  { fields, ...rest }: Partial<Omit<ActionMapping, 'label' | 'envelope'>> = {},
): ActionMapping {
  const kept = (same.match(/\w+/g) ?? []).map((name) => [name, name]);
  return { label, envelope, fields: { ...Object.fromEntries(kept), ...fields }, ...rest };
}

const USER = 'firstName lastName publicMetadata privateMetadata';
const ISSUE = 'owner repo title body labels assignees';

/** Each action has the same id here. They are in the predecessors' order, which settles a label that two share. */
export const ACTIONS: ReadonlyMap<string, ActionMapping> = new Map(
  Object.entries({
    'ai-gateway/generate-text': action('Generate Text', 'flat', '', {
      fields: { aiPrompt: 'prompt', aiModel: 'model', aiSchema: 'schema' },
    }),
    'ai-gateway/generate-image': action('Generate Image', 'flat', '', {
      fields: { imagePrompt: 'prompt', imageModel: 'model' },
      defaults: { imageModel: 'google/imagen-4.0-generate-001' },
      renamed: { base64: 'image' },
    }),
    'blob/put': action('Put Blob', 'flat', 'pathname body contentType access addRandomSuffix'),
    'blob/list': action('List Blobs', 'flat', 'prefix limit cursor', { list: 'blobs' }),
    'clerk/get-user': action('Get User', 'wrapped', 'userId'),
    'clerk/create-user': action('Create User', 'wrapped', `${USER} password`, { fields: { emailAddress: 'email' } }),
    'clerk/update-user': action('Update User', 'wrapped', `userId ${USER}`),
    'clerk/delete-user': action('Delete User', 'wrapped', 'userId'),
    'fal/generate-image': action('Generate Image', 'wrapped', 'prompt model imageSize numImages'),
    'fal/generate-video': action('Generate Video', 'wrapped', 'prompt model imageUrl'),
    'fal/upscale-image': action('Upscale Image', 'wrapped', 'imageUrl model scale'),
    'fal/remove-background': action('Remove Background', 'wrapped', 'imageUrl'),
    'fal/image-to-image': action('Image to Image', 'wrapped', 'imageUrl prompt model strength'),
    'firecrawl/scrape': action('Scrape URL', 'bare', 'url formats'),
    'firecrawl/search': action('Search Web', 'bare', 'query limit', { renamed: { data: 'results' }, list: 'results' }),
    'github/create-issue': action('Create Issue', 'flat', ISSUE),
    'github/list-issues': action('List Issues', 'flat', 'owner repo state labels assignee', {
      fields: { perPage: 'limit' },
      defaults: { perPage: '30' },
      list: 'issues',
    }),
    'github/get-issue': action('Get Issue', 'flat', 'owner repo issueNumber'),
    'github/update-issue': action('Update Issue', 'flat', `${ISSUE} issueNumber state`),
    'linear/create-ticket': action('Create Ticket', 'wrapped', '', {
      fields: { ticketTitle: 'title', ticketDescription: 'description', ticketPriority: 'priority' },
    }),
    'linear/find-issues': action('Find Issues', 'wrapped', '', {
      fields: { linearAssigneeId: 'assigneeId', linearTeamId: 'teamId', linearStatus: 'status', linearLabel: 'label' },
      list: 'issues',
    }),
    'perplexity/search': action('Search Web', 'wrapped', 'query', { fields: { searchFocus: 'focus' } }),
    'perplexity/ask': action('Ask Question', 'wrapped', 'question model', { fields: { systemPrompt: 'system' } }),
    'perplexity/research': action('Research Topic', 'wrapped', 'topic depth'),
    'resend/send-email': action('Send Email', 'wrapped', '', {
      fields: {
        emailTo: 'to',
        emailSubject: 'subject',
        emailBody: 'text',
        emailFrom: 'from',
        emailCc: 'cc',
        emailBcc: 'bcc',
        emailReplyTo: 'replyTo',
        emailScheduledAt: 'scheduledAt',
        emailTopicId: 'topicId',
      },
    }),
    'slack/send-message': action('Send Slack Message', 'flat', '', {
      fields: { slackChannel: 'channel', slackMessage: 'text' },
    }),
    'stripe/create-customer': action('Create Customer', 'flat', 'email name phone description metadata'),
    'stripe/get-customer': action('Get Customer', 'flat', 'customerId email'),
    'stripe/create-invoice': action(
      'Create Invoice',
      'flat',
      'customerId lineItems description daysUntilDue autoAdvance collectionMethod metadata',
    ),
    'superagent/guard': action('Guard', 'bare', 'text'),
    'superagent/redact': action('Redact', 'bare', 'text entities'),
    'v0/create-chat': action('Create Chat', 'flat', 'message system'),
    'v0/send-message': action('Send Message', 'flat', 'chatId message'),
    'webflow/list-sites': action('List Sites', 'wrapped', '', { list: 'sites' }),
    'webflow/get-site': action('Get Site', 'wrapped', 'siteId'),
    'webflow/publish-site': action('Publish Site', 'wrapped', 'siteId publishToWebflowSubdomain customDomainIds'),
  }),
);

/** The old names that are not also a label. */
const ALIASES = new Map([
  ['Scrape', 'firecrawl/scrape'],
  ['Search', 'firecrawl/search'],
]);

/** The id of the action that an id, an alias or a label names. Of two with one label, the settings tell which. */
export function findAction(written: string, config: JsonObject): string | undefined {
  if (ACTIONS.has(written)) return written;
  const fit = ({ fields }: ActionMapping) => Object.keys(fields).filter((key) => config[key]).length;
  const labelled = [...ACTIONS].filter(([, { label }]) => label === written);
  return ALIASES.get(written) ?? labelled.sort(([, a], [, b]) => fit(b) - fit(a))[0]?.[0];
}
