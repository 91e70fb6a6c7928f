// The build reads this file too, to give static files the same headers.

const SHARED = [
  "default-src 'none'",
  // CodeMirror, Radix and sonner add <style> elements, and a static page cannot carry a nonce for them.
  "style-src 'self' 'unsafe-inline'",
  // A run's output may point at an image or a video anywhere.
  "img-src 'self' https: data: blob:",
  "media-src 'self' https: blob:",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
];

/** For the editor: its own scripts, talking to its own origin. */
export const EDITOR_POLICY = [...SHARED, "script-src 'self'", "connect-src 'self'", "font-src 'self'"].join('; ');

/** For whatever the Worker answers without a policy of its own. No script runs. */
export const DEFAULT_POLICY = SHARED.join('; ');

/** A workflow's author writes a webhook's answer. In an origin of its own, it cannot act as whoever opens it. */
export const WEBHOOK_POLICY = 'sandbox allow-scripts allow-forms allow-popups';

/** Their effect reaches beyond their own response, so neither a workflow nor a plugin may set them. */
export const ORIGIN_WIDE_HEADERS = [
  'set-cookie',
  'clear-site-data',
  'service-worker-allowed',
  'strict-transport-security',
  'alt-svc',
];

export const COMMON_HEADERS = {
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'strict-transport-security': 'max-age=31536000',
};

/** In the format of Cloudflare's `_headers` file. */
export function staticHeadersFile(): string {
  const headers = {
    ...COMMON_HEADERS,
    'content-security-policy': EDITOR_POLICY,
    'permissions-policy': 'camera=(), microphone=(), geolocation=()',
  };
  const lines = Object.entries(headers).map(([name, value]) => `  ${name}: ${value}`);
  // These have their content's hash in their names.
  return ['/*', ...lines, '/assets/*', '  cache-control: public, max-age=86400, immutable', ''].join('\n');
}
