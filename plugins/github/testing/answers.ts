export const issue = {
  id: 901,
  number: 7,
  title: 'Broken',
  html_url: 'https://github.test/acme/web/issues/7',
  state: 'open',
  body: null,
  labels: [{ name: 'bug' }, 'urgent'],
  assignees: [{ login: 'jo' }],
  user: { login: 'sam' },
  comments: 2,
  created_at: '2026-01-05T10:00:00Z',
  updated_at: '2026-01-06T10:00:00Z',
  closed_at: null,
};

const file = { type: 'file', name: 'notes.md', sha: 'a1', encoding: 'base64', content: 'SGk=' };

export const answers = {
  'list-issues': [issue],
  'get-file': file,
  'put-file': (_, count) => (count === 1 ? file : { content: {}, commit: { sha: 'c1' } }),
};
