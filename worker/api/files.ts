import { isTextType, mediaTypeOf } from '../../plugins/_sdk/index.ts';
import type { Env } from '../store/bindings.ts';
import { openFile } from '../store/files.ts';
import { findPublicFile } from '../store/kept-files.ts';
import { Refusal } from '../workflow/refusal.ts';
import { route } from './route.ts';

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

async function serveFile(
  env: Env,
  request: Request,
  file: { workspaceId: string; fileId: string } | undefined,
): Promise<Response> {
  // Players ask for one range at a time. Any other form of the header may be ignored.
  const [, from, to] = /^bytes=(\d{1,12})-(\d{0,12})$/.exec(request.headers.get('range') ?? '') ?? [];
  const whole = file && (await openFile(env.FILES, file.workspaceId, file.fileId));
  if (!whole)
    throw new Refusal('not_found', 'There is no such file. It may have been deleted, or cleared along with its run');
  const headers = headersFor(whole);
  const offset = Number(from);
  const last = Math.min(to ? Number(to) : whole.size, whole.size - 1);
  if (from === undefined || offset > last) return new Response(whole.body, { headers });

  await whole.body.cancel();
  const part = await openFile(env.FILES, file.workspaceId, file.fileId, {
    range: { offset, length: last - offset + 1 },
  });
  headers.set('content-range', `bytes ${offset}-${last}/${whole.size}`);
  return new Response(part?.body, { status: 206, headers });
}

export const fileRoutes = [
  route({
    method: 'get',
    path: '/api/files/{fileId}',
    access: 'read',
    summary: 'Download a file that a step refers to',
    handle: ({ asker: { env, workspaceId }, request, params: { fileId } }) =>
      serveFile(env, request, { workspaceId, fileId }),
  }),
  route({
    method: 'get',
    path: '/files/{token}/{name}',
    access: 'public',
    handle: async ({ env, request, params }) => serveFile(env, request, await findPublicFile(env, params.token)),
  }),
];
