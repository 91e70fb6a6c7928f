declare module '*.woff?inline' {
  const dataUrl: string;
  export default dataUrl;
}

// The package's main file is CommonJS.
declare module 'opentype.js/dist/opentype.mjs' {
  export { type PathCommand, parse } from 'opentype.js';
}
