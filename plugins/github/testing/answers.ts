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

export const answers = { 'list-issues': [issue] };
