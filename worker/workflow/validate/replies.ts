import { ancestorsOf, type Graph } from '../graph.ts';
import type { Issue } from '../issues.ts';

/** Warns of each Respond step whose reply its webhook would not send. */
export function* checkReplies({ vertices }: Graph): Generator<Issue> {
  for (const vertex of vertices.values()) {
    if (vertex.node.type !== 'flow/respond' || vertex.node.disabled || vertex.incoming.length === 0) continue;
    const webhooks = [...ancestorsOf(vertex)].filter(({ node }) => node.type === 'trigger/webhook');
    if (webhooks.length === 0)
      yield { node: vertex.id, severity: 'warning', message: 'No webhook leads here, so nobody gets this reply' };
    for (const { id, node } of webhooks) {
      if (node.disabled || node.config.respond === 'node') continue;
      const message = `The sender never gets the reply of the Respond step "${vertex.id}". Set "respond" to "node", which is "A Respond step"`;
      yield { node: id, field: 'respond', severity: 'warning', message };
    }
  }
}
