export const answers = {
  'list-records': { records: [{ id: 'rec1', createdTime: '2026-01-01T00:00:00.000Z', fields: {} }] },
};
