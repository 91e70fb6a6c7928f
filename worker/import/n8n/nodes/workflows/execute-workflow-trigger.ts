import { unconnected } from '../../items/stream.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { js, member, variable } from '../../syntax/code.ts';

/** The fields that the workflow declares. Undefined when it takes whatever it is given. */
function declaredNames(node: NodeContext): string[] | undefined {
  const { parameters } = node;
  const source = parameters.choice('inputSource', [
    node.version >= 1.1 ? 'workflowInputs' : 'passthrough',
    'passthrough',
    'jsonExample',
  ]);
  const rows = parameters.rows('workflowInputs.values');
  for (const row of rows) row.ignore('type');
  const names = rows.flatMap((row) => row.text('name') || []);
  if (source === 'jsonExample')
    return Object.keys(node.item(unconnected()).parsed(parameters.raw('jsonExample', '{}')) ?? {});
  return source === 'workflowInputs' && names.length > 0 ? names : undefined;
}

export default defineConverter({
  kinds: ['executeWorkflowTrigger'],
  isTrigger: true,
  convert(node) {
    const names = declaredNames(node);
    const declared = Object.fromEntries(
      names?.map((name) => [name, js`${member(variable('entry'), name)} ?? null`]) ?? [],
    );
    return drawTrigger(node, {
      type: 'trigger/manual',
      gives: (input) => ({ list: names ? js`toItems(${input}).map((entry) => ${declared})` : js`toItems(${input})` }),
      pin: (items) => items,
    });
  },
});
