import { createHash, createHmac, randomUUID } from 'node:crypto';

const INLINE_BYTES = 2 ** 20;
const EVENTS = ['*', 'push', 'issues', 'issue_comment', 'pull_request', 'release', 'star'];

class Refusal extends Error {
  constructor(status, message, errors) {
    super(message);
    Object.assign(this, { status, errors });
  }
}

function refuse(status, message, detail) {
  throw new Refusal(status, message, detail && [{ message: detail }]);
}

const blobIdOf = (bytes) => createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

/**
 * The repository acme/web, with issue 1 and the branches main and notes, of which only main has files. Serve it with
 * `{ answer: github.answer }` in the test kit, `fakeService(github.answer)` or `startReceiver(github.answerReceiver)`.
 */
export function createFakeGitHub({ token = 'github_pat_fake_0123456789' } = {}) {
  const github = { token, files: new Map(), comments: [], pulls: [], hooks: [], calls: [], commits: 0 };
  const link = (path) => `https://github.test/acme/web/${path}`;
  const hookAt = (id) => github.hooks.find((hook) => hook.id === Number(id)) ?? refuse(404, 'Not Found');

  function checkedHook(hook) {
    const unknown = hook.events.find((name) => !EVENTS.includes(name));
    return unknown ? refuse(422, 'Validation Failed', `Invalid event ${unknown}`) : hook;
  }

  function pageOf(items, { page = 1, per_page: size = 30 }) {
    const headers =
      page * size < items.length ? { link: `<https://api.github.com/x?page=${Number(page) + 1}>; rel="next"` } : {};
    return Response.json(items.slice((page - 1) * size, page * size), { headers });
  }

  const routes = {
    'POST /issues/{issue_number}/comments'({ body }, number) {
      if (number !== '1') refuse(404, 'Not Found');
      return { id: github.comments.push(body), html_url: link('issues/1#comment') };
    },
    'GET /contents/{path}'({ ref = 'main' }, path) {
      if ([...github.files.keys()].some((other) => other.startsWith(`${path}/`))) return [];
      const bytes = (ref === 'main' && github.files.get(path)) || refuse(404, 'Not Found');
      const inline =
        bytes.length > INLINE_BYTES
          ? { encoding: 'none', content: '' }
          : { encoding: 'base64', content: bytes.toString('base64').replace(/.{60}/g, '$&\n') };
      return { type: 'file', name: path.split('/').at(-1), sha: blobIdOf(bytes), html_url: link(path), ...inline };
    },
    'GET /git/blobs/{file_sha}': (_, sha) =>
      new Response([...github.files.values()].find((bytes) => blobIdOf(bytes) === sha)),
    'PUT /contents/{path}'({ content, sha, branch = 'main' }, path) {
      if (branch !== 'main') refuse(404, `Branch ${branch} not found`);
      const current = github.files.get(path);
      if (current && !sha) refuse(422, 'Invalid request. "sha" wasn\'t supplied.');
      if (current && sha !== blobIdOf(current)) refuse(409, `${path} does not match ${sha}`);
      github.files.set(path, Buffer.from(content, 'base64'));
      return { content: { html_url: link(path) }, commit: { sha: `commit-${++github.commits}` } };
    },
    'GET /pulls': (query) =>
      pageOf(github.pulls.filter(({ state }) => ['all', state].includes(query.state)).reverse(), query),
    'POST /pulls'({ head, base, ...fields }) {
      if (head !== 'notes' || base !== 'main')
        refuse(422, 'Validation Failed', `No commits between ${base} and ${head}`);
      if (github.pulls.some(({ state }) => state === 'open'))
        refuse(422, 'Validation Failed', 'A pull request already exists for acme:notes.');
      const number = github.pulls.length + 2;
      const pull = {
        ...fields,
        number,
        state: 'open',
        html_url: link(`pull/${number}`),
        head: { ref: head },
        base: { ref: base },
        created_at: '2030-01-01T00:00:00Z',
      };
      github.pulls.push(pull);
      return pull;
    },
    'GET /hooks': (query) =>
      pageOf(
        github.hooks.map((hook) => ({ ...hook, config: { ...hook.config, secret: '********' } })),
        query,
      ),
    'POST /hooks'(hook) {
      if (github.hooks.some(({ config }) => config.url === hook.config.url))
        refuse(422, 'Validation Failed', 'Hook already exists on this repository');
      const id = github.calls.length;
      github.hooks.push({ id, ...checkedHook(hook) });
      return { id };
    },
    'PATCH /hooks/{hook_id}': (hook, id) => ({ id: Object.assign(hookAt(id), checkedHook(hook)).id }),
    'DELETE /hooks/{hook_id}'(_, id) {
      github.hooks.splice(github.hooks.indexOf(hookAt(id)), 1);
      return new Response(null, { status: 204 });
    },
  };

  function respond({ method, url, path, query, headers, body, json }) {
    if (headers.authorization !== `Bearer ${token}`) refuse(401, 'Bad credentials');
    const address = new URL(url ?? path, 'https://api.github.com');
    for (const [route, handle] of Object.entries(routes)) {
      const pattern = new RegExp(`^${route.replace(' ', ' /repos/acme/web').replace(/\{\w+\}/, '(.+)')}$`);
      const [isMatch, part = ''] = pattern.exec(`${method} ${address.pathname}`) ?? [];
      if (!isMatch) continue;
      github.calls.push([route, json ?? body]);
      return handle(json ?? body ?? query ?? Object.fromEntries(address.searchParams), decodeURIComponent(part));
    }
    refuse(404, 'Not Found');
  }

  function answer(call) {
    try {
      const result = respond(call);
      return result instanceof Response ? result : Response.json(result);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return Response.json({ message: error.message, errors: error.errors }, { status: error.status });
    }
  }

  return Object.assign(github, {
    answer,
    async answerReceiver(call) {
      const response = answer(call);
      return {
        status: response.status,
        headers: Object.fromEntries(response.headers),
        body: new Uint8Array(await response.arrayBuffer()),
      };
    },
    /** The signed request that the first hook gets for an event. */
    requestFor(event, payload) {
      const { url, secret } = github.hooks[0].config;
      const body = JSON.stringify(payload);
      const signature = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
      const headers = { 'x-github-event': event, 'x-github-delivery': randomUUID(), 'x-hub-signature-256': signature };
      return new Request(url, { method: 'POST', headers, body });
    },
  });
}
