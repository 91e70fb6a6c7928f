export const DEFAULT_PORT = '8787';
export const DEFAULT_DATA = '.runnel';
export const LOOPBACK = '127.0.0.1';
