const ok = (result) => ({ ok: true, result });
const sent = ok({ message_id: 7, date: 1_700_000_000, chat: { id: 123_456_789, type: 'private' } });

export const answers = {
  'send-message': sent,
  'send-file': sent,
  'get-file': (_, count) => (count === 1 ? ok({ file_path: 'photos/file_1.jpg' }) : new Response('bytes')),
};
