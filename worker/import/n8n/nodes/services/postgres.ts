import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { Code, js, type Value, withFacts } from '../../syntax/code.ts';
import { workOnTable } from './postgres-table.ts';

/** n8n pastes values into the query. Here they are bound, so the pieces stay apart. */
function sqlOf(node: NodeContext, item: Item): Value {
  const written = String(node.parameters.raw('query', ''));
  // This field is a template even without the = before it.
  const sql = item.text(`=${written.replace(/^=/, '')}`);
  if (typeof sql === 'string') return sql || undefined;
  const { pieces } = sql.facts;
  const isBuilt =
    /\b(from|into|update|join|table|by)\s+"?\{\{/i.test(written) ||
    pieces?.some((piece) => piece instanceof Code && /''|join\(/.test(piece.text));
  if (!pieces || isBuilt) throw new Unconvertible('Its expressions write SQL, and here they can only give values');
  node.note(
    'attention',
    'The values in its query are now bound, and not pasted. One that was meant as SQL fails the step',
  );
  return withFacts(sql, { isBound: true });
}

export default defineConverter({
  kinds: ['postgres'],
  convert(node) {
    const operation = node.parameters.choice('operation', ['insert', 'executeQuery', 'select', 'update', 'upsert']);
    if (operation !== 'executeQuery') return workOnTable(node, operation);
    return perItem(node, {
      type: 'postgres/query',
      connection: node.connection(['postgres']),
      config: (item) => ({ sql: sqlOf(node, item) }),
      gives(output) {
        const isSelect = /^=?\s*(select|with)\b/i.test(String(node.parameters.raw('query')));
        return {
          list: isSelect ? js`${output}.rows` : js`${output}.rows.length > 0 ? ${output}.rows : [{ success: true }]`,
        };
      },
    });
  },
});
