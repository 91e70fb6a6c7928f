import {
  ActionError,
  type Choice,
  type ConnectionContext,
  collectPages,
  type FieldOptions,
  field,
  maybe,
  path,
  z,
} from '../_sdk/index.ts';
import { driveUrlOf, type GoogleValues } from './connection.ts';

export type GoogleContext = ConnectionContext<GoogleValues>;

export const GOOGLE_TYPES = {
  folder: 'application/vnd.google-apps.folder',
  document: 'application/vnd.google-apps.document',
  spreadsheet: 'application/vnd.google-apps.spreadsheet',
  presentation: 'application/vnd.google-apps.presentation',
};
const PAGE_SIZE = 1000;
const MOST_CHOICES = 1000;

/** Drive sends only the fields that are asked for. */
export const FILE_FIELDS = 'id,name,mimeType,size,parents,driveId,webViewLink,createdTime,modifiedTime,trashed';

export const driveFile = z.object({
  id: z.string(),
  name: z.string(),
  mimeType: z.string(),
  /** A 64-bit number, which comes as text. */
  size: z.string().optional(),
  parents: z.array(z.string()).default([]),
  driveId: z.string().optional(),
  webViewLink: maybe(z.string()),
  createdTime: z.string(),
  modifiedTime: z.string(),
  trashed: z.boolean().default(false),
});

export type DriveFile = z.output<typeof driveFile>;

export const fileOutput = z.object({
  id: z.string(),
  name: z.string(),
  type: z.string(),
  size: z.number().nullable(),
  folder: z.string().nullable(),
  url: z.string().nullable(),
  createdAt: z.string(),
  modifiedAt: z.string(),
});

export const toFileOutput = (file: DriveFile): z.output<typeof fileOutput> => ({
  id: file.id,
  name: file.name,
  type: file.mimeType,
  size: file.size === undefined ? null : Number(file.size),
  folder: file.parents[0] ?? null,
  url: file.webViewLink,
  createdAt: file.createdTime,
  modifiedAt: file.modifiedTime,
});

export const fileField = (title: string, options?: FieldOptions) =>
  field
    .remoteSelect(title, { description: 'Its id, or its address in the browser', ...options })
    .trim()
    .min(1);

/** The id of a file or a folder, given as such or as the address that a browser shows. */
export function fileIdOf(given: unknown): string {
  const text = String(given).trim();
  const url = URL.parse(text);
  // After /d/e/ comes the token of a published page, which is no id.
  const id = url ? (/\/(?:d|folders)\/(?!e\/)([\w-]+)/.exec(url.pathname)?.[1] ?? url.searchParams.get('id')) : text;
  if (id && /^[\w-]+$/.test(id)) return id;
  throw new ActionError(`${JSON.stringify(text.slice(0, 200))} is neither the id nor the address of a file at Google`);
}

/** Text as a value in Drive's query language. */
export const quoted = (text: string) => `'${text.replace(/['\\]/g, '\\$&')}'`;

export const fileUrl = ({ connection }: GoogleContext, id: string) => driveUrlOf(connection) + path`/files/${id}`;

/** Without `supportsAllDrives`, a file in a shared drive does not exist. */
export const FILE_QUERY = { fields: FILE_FIELDS, supportsAllDrives: true };

export const getFile = (context: GoogleContext, id: string) =>
  context.http.json({ url: fileUrl(context, id), query: FILE_QUERY }, driveFile);

const filePage = z.object({
  files: z.array(driveFile),
  nextPageToken: z.string().optional(),
  incompleteSearch: z.boolean().optional(),
});

interface Search {
  /** All of them have to hold. Files in the bin are left out. */
  conditions: string[];
  /** Searches this shared drive alone. */
  driveId?: string;
  pageToken?: string;
  wanted?: number;
}

export function searchPage({ http, connection }: GoogleContext, search: Search) {
  const { conditions, driveId, pageToken, wanted = PAGE_SIZE } = search;
  const query = {
    q: [...conditions, 'trashed = false'].join(' and '),
    // Drive refuses to sort a search of content, which comes by relevance.
    orderBy: conditions.some((condition) => condition.includes('fullText contains')) ? undefined : 'modifiedTime desc',
    corpora: driveId ? 'drive' : 'allDrives',
    driveId,
    supportsAllDrives: true,
    includeItemsFromAllDrives: true,
    fields: `nextPageToken,incompleteSearch,files(${FILE_FIELDS})`,
    pageSize: Math.min(wanted, PAGE_SIZE),
    pageToken,
  };
  return http.json({ url: `${driveUrlOf(connection)}/files`, query }, filePage);
}

/** The files that were changed last. */
export async function fileChoices(context: GoogleContext, condition: string): Promise<Choice[]> {
  const { items } = await collectPages(MOST_CHOICES, async (pageToken) => {
    const page = await searchPage(context, { conditions: [condition], pageToken });
    return { items: page.files, next: page.nextPageToken };
  });
  return items.map(({ id, name }) => ({ value: id, label: name }));
}

export const isOfType = (kind: keyof typeof GOOGLE_TYPES) => `mimeType = ${quoted(GOOGLE_TYPES[kind])}`;

/** A connection's test, for every API that may read Drive. */
export const readDriveUser = ({ http, connection }: GoogleContext) =>
  http.json({ url: `${driveUrlOf(connection)}/about`, query: { fields: 'user' } }, z.object({}));
