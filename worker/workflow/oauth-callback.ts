/** Where providers send people back to. They register it there, so it is permanent. */
export const OAUTH_CALLBACK_PATH = '/api/oauth/callback';
