const time = '2026-01-01T00:00:00.000Z';
const list = {
  results: [{ id: 'p1', url: 'https://notion.test/p1', created_time: time, last_edited_time: time, properties: {} }],
};

export const answers = {
  'find-pages': list,
  search: list,
  'get-content': { id: 'p1', markdown: '# A', truncated: false },
};
