import { refuse } from './refusals.ts';

/** Resumable uploads at `path`, sent in one piece. `finish(metadata, {bytes, type}, query)` gives the last answer. */
export function uploadRoutes(path, finish) {
  const sessions = [];
  return {
    [`POST ${path}`]({ url, query, body, headers }) {
      if (query.uploadType !== 'resumable') refuse(400, 'This fake takes resumable uploads alone');
      const id = sessions.push({ metadata: body ?? {}, query, headers }) - 1;
      return new Response(null, { headers: { location: `${url.origin}${path}?uploadType=resumable&upload_id=${id}` } });
    },
    [`PUT ${path}`]({ query, bytes }) {
      const { metadata, headers, ...session } = sessions[query.upload_id] ?? refuse(404, 'Not Found', 'notFound');
      if (Number(headers['x-upload-content-length'] ?? bytes.length) !== bytes.length)
        refuse(400, 'The size of the content is not the one that was announced');
      return finish(metadata, { bytes, type: headers['x-upload-content-type'] }, session.query);
    },
  };
}
