import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { js, memberAt } from '../../syntax/code.ts';

export default defineConverter({
  kinds: ['errorTrigger'],
  isTrigger: true,
  convert(node) {
    if (node.conversion.workflow.nodes.some(({ kind, disabled }) => kind === 'executeWorkflowTrigger' && !disabled))
      throw new Unconvertible(
        'A workflow that others call cannot also be told of failures. Move this branch to a workflow of its own',
      );
    node.note(
      'attention',
      'Choose this workflow under "When a run fails" in those that it watches. It is told the id of the workflow in place of its name, and gets no stack',
    );
    return drawTrigger(node, {
      type: 'trigger/manual',
      gives: (payload) => ({
        json: {
          execution: {
            id: memberAt(payload, 'run.id'),
            url: js`run.url.replace(run.id, ${memberAt(payload, 'run.id')})`,
            error: { message: memberAt(payload, 'error.message'), node: { name: memberAt(payload, 'error.node') } },
            lastNodeExecuted: memberAt(payload, 'error.node'),
            mode: 'trigger',
          },
          workflow: { id: memberAt(payload, 'run.workflow'), name: memberAt(payload, 'run.workflow') },
        },
      }),
    });
  },
});
