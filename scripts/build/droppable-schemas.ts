import type { Plugin } from 'vite';

/**
 * The editor takes plain functions from modules of worker/workflow that also build zod schemas as they load. A bundler
 * cannot tell that building one has no effect, so it would keep them all, and zod with them: a tenth of the first load.
 * This marks those modules' constants as pure, and the unused ones are dropped.
 */
export function droppableSchemas(): Plugin {
  return {
    name: 'droppable-schemas',
    apply: 'build',
    applyToEnvironment: ({ name }) => name === 'client',
    transform: {
      filter: { id: /\/worker\/workflow\//, code: /from ['"]zod['"]/ },
      handler(code) {
        const values = this.parse(code, { lang: 'ts' }).body.flatMap((statement) => {
          const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
          if (declaration?.type !== 'VariableDeclaration') return [];
          return declaration.declarations.flatMap(({ init }) => (init?.type === 'CallExpression' ? [init] : []));
        });
        const marked = values.reduceRight(
          (text, { start, end }) =>
            `${text.slice(0, start)}/* @__PURE__ */ (() => ${text.slice(start, end)})()${text.slice(end)}`,
          code,
        );
        return { code: marked, map: null };
      },
    },
  };
}
