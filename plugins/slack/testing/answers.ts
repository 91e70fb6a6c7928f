const ok = { ok: true };

export const answers = {
  'send-message': { ok: true, channel: 'C123', ts: '1700000000.000100' },
  'update-message': ok,
  'delete-message': ok,
  'add-reaction': ok,
  'list-messages': { ok: true, messages: [{ ts: '1700000000.000100', text: 'Hello', user: 'U1' }] },
  'find-user': { ok: true, user: { id: 'U1' } },
  'upload-file': { ok: true, file_id: 'F1', upload_url: '/upload' },
};
