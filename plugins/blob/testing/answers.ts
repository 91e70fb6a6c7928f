export const blob = {
  url: 'https://store.test/a.txt',
  downloadUrl: 'https://store.test/a.txt?download=1',
  pathname: 'a.txt',
  size: 5,
  uploadedAt: '2026-01-05T10:00:00.000Z',
};

export const answers = { list: { blobs: [blob], hasMore: false } };
