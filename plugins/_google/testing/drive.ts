import { randomUUID } from 'node:crypto';
import { parseQuery, project } from './drive-query.ts';
import { pageOf, refuse } from './refusals.ts';
import { uploadRoutes } from './uploads.ts';

const GOOGLE = 'application/vnd.google-apps.';
const FOLDER = `${GOOGLE}folder`;
const OFFICE = 'application/vnd.openxmlformats-officedocument.';
const EXPORTS = {
  [`${GOOGLE}document`]: [
    'application/pdf',
    'text/plain',
    'text/html',
    'text/markdown',
    `${OFFICE}wordprocessingml.document`,
  ],
  [`${GOOGLE}spreadsheet`]: ['application/pdf', 'text/csv', `${OFFICE}spreadsheetml.sheet`],
  [`${GOOGLE}presentation`]: ['application/pdf', 'text/plain', `${OFFICE}presentationml.presentation`],
};

export function fakeDrive({ pageSize }) {
  const files = new Map();
  const generatedIds = new Set();
  /** The id of the file of each change. A page token is a position in it. */
  const changes = [];
  /** Called with a file and its copy, by the services that keep the content of such files. */
  const onCopy = [];
  let clock = Date.now();

  function touch(id, { isEdit = true } = {}) {
    clock = Math.max(clock + 1, Date.now());
    if (isEdit) files.get(id).modifiedTime = new Date(clock).toISOString();
    changes.push(id);
  }

  /** Takes a file's fields, and its `content` as text or bytes. */
  function add({ id = randomUUID(), parents = ['root-folder'], content = '', mimeType = 'text/plain', ...fields }) {
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    const file = {
      id,
      parents,
      bytes,
      mimeType,
      size: mimeType.startsWith(GOOGLE) ? undefined : String(bytes.length),
      driveId: files.get(parents[0])?.driveId,
      webViewLink: `https://drive.google.com/file/d/${id}/view`,
      createdTime: new Date().toISOString(),
      trashed: false,
      permissions: [],
      ...fields,
    };
    files.set(id, file);
    touch(id);
    return file;
  }
  add({ id: 'root-folder', name: 'My Drive', mimeType: FOLDER, parents: [] });

  function find(id, query) {
    const file = files.get(id === 'root' ? 'root-folder' : id);
    const isVisible = file && (!file.driveId || query.supportsAllDrives === 'true');
    return isVisible ? file : refuse(404, `File not found: ${id}.`, 'notFound');
  }

  function parentsOf(ids, query) {
    if (ids.length > 1) refuse(403, 'Increasing the number of parents is not allowed.', 'cannotAddParent');
    const folders = ids.map((id) => find(id, query));
    if (folders.some(({ mimeType }) => mimeType !== FOLDER)) refuse(403, 'The specified parent is not a folder.');
    return folders.map(({ id }) => id);
  }

  function create({ id, name = 'Untitled', parents = ['root'], mimeType }, content, query) {
    if (id && !generatedIds.has(id)) refuse(400, 'The provided file ID is not usable.', 'fileIdNotUsable');
    if (id && EXPORTS[mimeType]) refuse(403, 'Generated IDs are not supported for Docs Editors formats.');
    if (files.has(id)) refuse(409, 'A file already exists with the provided ID.', 'fileIdInUse');
    const fields = { id, name, parents: parentsOf(parents, query), mimeType: mimeType ?? content?.type };
    return add({ ...fields, content: content?.bytes });
  }

  const isListed = (file, query) =>
    query.driveId ? file.driveId === query.driveId : !file.driveId || query.includeItemsFromAllDrives === 'true';

  function list({ query }) {
    if (query.pageSize > 1000) refuse(400, 'Invalid value for pageSize', 'invalidParameter');
    if (query.orderBy && query.q?.includes('fullText contains'))
      refuse(403, 'Sorting is not supported for queries with fullText terms.', 'forbidden');
    if ((query.corpora === 'drive') !== Boolean(query.driveId))
      refuse(403, 'The driveId parameter must be specified if and only if corpora is set to drive.');
    const isInCorpus = (file) => file.parents.length > 0 && isListed(file, query) && (!file.driveId || query.corpora);
    const found = [...files.values()].filter(isInCorpus).filter(parseQuery(query.q));
    if (query.orderBy) found.sort((a, b) => b.modifiedTime.localeCompare(a.modifiedTime));
    const { items, nextPageToken } = pageOf(found, query.pageToken, query.pageSize, pageSize);
    return { files: items.map((file) => project(file, query.fields)), nextPageToken };
  }

  function listChanges({ query }) {
    if (!query.pageToken) refuse(400, 'Required parameter: pageToken', 'required');
    const { items, nextPageToken } = pageOf(changes, query.pageToken, query.pageSize, pageSize);
    // The user's own log of changes is not sure to hold those in a shared drive.
    const ids = [...new Set(items)].filter((id) => !files.has(id) || files.get(id).driveId === query.driveId);
    return {
      changes: ids.map((fileId) => ({
        fileId,
        file: files.has(fileId) ? project(files.get(fileId), query.fields) : undefined,
      })),
      nextPageToken,
      newStartPageToken: nextPageToken ? undefined : String(changes.length),
    };
  }

  function get({ params, query }) {
    const file = find(params.id, query);
    if (query.alt !== 'media') return project(file, query.fields);
    if (file.mimeType.startsWith(GOOGLE)) refuse(403, 'Only files with binary content can be downloaded.');
    return new Response(file.bytes, { headers: { 'content-type': file.mimeType } });
  }

  function update({ params, query, body }) {
    const file = find(params.id, query);
    if (body.parents) refuse(403, 'The parents field is not directly writable in update requests.');
    const kept = file.parents.filter((id) => !query.removeParents?.split(',').includes(id));
    const parents = parentsOf([...new Set([...kept, ...(query.addParents?.split(',') ?? [])])], query);
    Object.assign(file, body, { parents });
    touch(file.id, { isEdit: body.name !== undefined });
    return project(file, query.fields);
  }

  function copy({ params, query, body }) {
    const file = find(params.id, query);
    if (file.mimeType === FOLDER) refuse(403, 'This file cannot be copied by the user.', 'cannotCopyFile');
    const metadata = { name: `Copy of ${file.name}`, parents: file.parents, ...body, mimeType: file.mimeType };
    const made = create(metadata, file, query);
    for (const listener of onCopy) listener(file, made);
    return project(made, query.fields);
  }

  function share({ params, query, body }) {
    const isPerson = ['user', 'group'].includes(body.type);
    if (isPerson !== Boolean(body.emailAddress) || (body.type === 'domain') !== Boolean(body.domain))
      refuse(400, 'The permission is not valid for its type', 'invalid');
    if (!isPerson && query.sendNotificationEmail)
      refuse(403, "The sendNotificationEmail parameter is only applicable for permissions of type 'user' or 'group'.");
    return { id: String(find(params.id, query).permissions.push(body)) };
  }

  return {
    files,
    onCopy,
    add,
    touch,
    addFolder: (name, fields) => add({ name, mimeType: FOLDER, ...fields }),
    scopesFor: ({ method, url, query }) =>
      method === 'GET' && !query.alt && !/export|generateIds/.test(url.pathname)
        ? ['drive', 'drive.metadata.readonly']
        : ['drive'],
    routes: {
      'GET /drive/v3/about': ({ query }) =>
        query.fields ? { user: { emailAddress: 'me@example.com' } } : refuse(400, "The 'fields' parameter is required"),
      'GET /drive/v3/files': list,
      'GET /drive/v3/files/generateIds'() {
        const id = randomUUID();
        generatedIds.add(id);
        return { ids: [id] };
      },
      'GET /drive/v3/files/{id}': get,
      'GET /drive/v3/files/{id}/export'({ params, query }) {
        const file = find(params.id, { supportsAllDrives: 'true' });
        if (!EXPORTS[file.mimeType]) refuse(403, 'Export only supports Docs Editors files.', 'fileNotExportable');
        if (!EXPORTS[file.mimeType].includes(query.mimeType)) refuse(400, 'The requested conversion is not supported.');
        return new Response(`${file.name} as ${query.mimeType}`, { headers: { 'content-type': query.mimeType } });
      },
      'POST /drive/v3/files': ({ body, query }) => project(create(body, undefined, query), query.fields),
      'PATCH /drive/v3/files/{id}': update,
      'POST /drive/v3/files/{id}/copy': copy,
      'POST /drive/v3/files/{id}/permissions': share,
      'GET /drive/v3/changes/startPageToken': () => ({ startPageToken: String(changes.length) }),
      'GET /drive/v3/changes': listChanges,
      ...uploadRoutes('/upload/drive/v3/files', (metadata, content, query) =>
        project(create(metadata, content, query), query.fields),
      ),
    },
  };
}
