import type { Plugin } from 'vite';

/** Tells `web/public/early.js` the hashed names of the editor's scripts. */
export const editorPreload: Plugin = {
  name: 'editor-preload',
  apply: 'build',
  transformIndexHtml: {
    order: 'post',
    handler(html, { bundle = {} }) {
      const editor = Object.values(bundle).find((file) => file.type === 'chunk' && file.name === 'editor-page');
      if (editor?.type !== 'chunk') throw new Error('The build has no chunk named editor-page');
      const files = [editor.fileName, ...editor.imports].filter((name) => !html.includes(name));
      return html.replace('src="/early.js"', `$& data-editor="${files.join(' ')}"`);
    },
  },
};
