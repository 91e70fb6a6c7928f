export const answers = { 'send-message': { ok: true, channel: 'C123', ts: '1700000000.000100' } };
