export const customer = { id: 'cus_1', email: 'jo@example.com', name: null, created: 1_700_000_000, metadata: {} };

export const answers = { 'get-customer': customer };
