import { isObject } from '../../../../workflow/json.ts';
import { mapItems } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import { firstOnly } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, type Value } from '../../syntax/code.ts';

/** What the called workflow gets for an item: the fields that are mapped for it, or else the item. */
function inputOf(parameters: Parameters, item: Item): Value {
  const mapped = parameters.raw('workflowInputs.value');
  parameters.ignore('workflowInputs');
  return isObject(mapped) && Object.keys(mapped).length > 0 ? item.value(mapped) : item.json;
}

export default defineConverter({
  kinds: ['executeWorkflow'],
  seesWholeList: (parameters) => parameters.raw('mode') !== 'each',
  convert(node) {
    const { parameters } = node;
    parameters.choice('source', ['database']);
    parameters.choice('operation', ['call_workflow']);
    const waits = parameters.flag('options.waitForSubWorkflow', true);
    if (!waits) node.note('attention', 'It now waits for the workflow that it runs, and fails if that fails');

    const isOnce = parameters.choice('mode', ['once', 'each']) === 'once';
    const all = node.input;
    const input = isOnce ? firstOnly(node) : all;
    const called = perItem(
      node,
      {
        type: 'flow/run-workflow',
        config: (item) => ({
          workflow: item.optional(parameters.raw('workflowId')),
          input: isOnce ? mapItems(all, () => inputOf(parameters, node.item(all))) : [inputOf(parameters, item)],
        }),
        gives: (output, item) => (waits ? { list: js`toItems(${output}.output)` } : { json: item.json }),
        pin: (items) => ({ runId: '', output: items }),
      },
      input,
    );
    return waits || !isOnce ? called : { ...called, shared: all.shared, list: all.list };
  },
});
