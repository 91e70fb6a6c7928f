import { isTextType, mediaTypeOf } from '../../plugins/_sdk/index.ts';
import type { Env } from '../store/bindings.ts';
import { openFile } from '../store/files.ts';
import { findPublicFile } from '../store/kept-files.ts';
import { Refusal } from '../workflow/refusal.ts';
import { route } from './routing/route.ts';

const CONTENT_TYPE = /^[\w.+-]+\/[\w.+-]+(\s*;\s*[\w-]+="?[\w.:+-]+"?)*$/;
/** A page or an SVG opens in an origin of its own, with no script and no forms. */
const SANDBOX = "sandbox; default-src 'none'; img-src data: https:; media-src 'self'; style-src 'unsafe-inline'";

function headersFor({ customMetadata = {} }: R2Object): Headers {
  const type = CONTENT_TYPE.test(customMetadata.type ?? '')
    ? (customMetadata.type as string)
    : 'application/octet-stream';
  const mediaType = mediaTypeOf(type);
  const isViewable = isTextType(mediaType) || /^(image|audio|video)\/|^application\/pdf$/.test(mediaType);
  const name = encodeURIComponent(customMetadata.name?.split('/').pop() || 'file').replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return new Headers({
    'content-type': type,
    'content-disposition': `${isViewable ? 'inline' : 'attachment'}; filename*=UTF-8''${name}`,
    'content-security-policy': SANDBOX,
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cache-control': 'private, no-cache',
    'accept-ranges': 'bytes',
  });
}

/** Players ask for one range at a time. Any other form of the header may be ignored. */
function rangeOf(request: Request): { offset: number; length?: number } | undefined {
  const [, from, to] = /^bytes=(\d{1,12})-(\d{0,12})$/.exec(request.headers.get('range') ?? '') ?? [];
  return from ? { offset: Number(from), length: to ? Number(to) - Number(from) + 1 : undefined } : undefined;
}

async function serveFile(
  env: Env,
  request: Request,
  file: { workspaceId: string; fileId: string } | undefined,
): Promise<Response> {
  const open = async (options?: R2GetOptions) => file && openFile(env.FILES, file.workspaceId, file.fileId, options);
  const range = rangeOf(request);
  // R2 throws for a range that the file does not have, and the whole file is then the answer.
  const part = range && (await open({ range }).catch(() => undefined));
  const object = part ?? (await open());
  if (!object)
    throw new Refusal('not_found', 'There is no such file. It may have been deleted, or cleared along with its run');
  const headers = headersFor(object);
  if (!range || !part) return new Response(object.body, { headers });
  const last = Math.min(range.offset + (range.length ?? object.size), object.size) - 1;
  headers.set('content-range', `bytes ${range.offset}-${last}/${object.size}`);
  return new Response(object.body, { status: 206, headers });
}

export const fileRoutes = [
  route({
    method: 'get',
    path: '/api/files/{fileId}',
    access: 'read',
    summary: 'Download a file that a step refers to',
    handle: ({ requester: { env, workspaceId }, request, params: { fileId } }) =>
      serveFile(env, request, { workspaceId, fileId }),
  }),
  route({
    method: 'get',
    path: '/files/{token}/{name}',
    access: 'public',
    handle: async ({ env, request, params }) => serveFile(env, request, await findPublicFile(env, params.token)),
  }),
];
