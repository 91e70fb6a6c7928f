// Imported for its effect: wrangler and Miniflare otherwise call home.
process.env.WRANGLER_SEND_METRICS = 'false';
process.env.CLOUDFLARE_CF_FETCH_ENABLED = 'false';

export {};
