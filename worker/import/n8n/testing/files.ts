export const n8nNode = (kind, typeVersion, parameters = {}, rest = {}) => ({
  type: kind.startsWith('lc.') ? `@n8n/n8n-nodes-langchain.${kind.slice(3)}` : `n8n-nodes-base.${kind}`,
  typeVersion,
  parameters,
  ...rest,
});

/** `set({ total: ['={{ $json.n }}', 'number'], note: 'text' })` */
export function set(fields, parameters = {}, rest = {}) {
  const assignments = Object.entries(fields).map(([name, given]) => {
    const [value, type = 'string'] = [given].flat();
    return { id: name, name, value, type };
  });
  return n8nNode('set', 3.4, { assignments: { assignments }, options: {}, ...parameters }, rest);
}

export function conditions(leftValue, type, operation, rightValue = '', options = {}) {
  return {
    options: { caseSensitive: true, leftValue: '', typeValidation: 'strict', version: 2, ...options },
    conditions: [{ id: 'c', leftValue, rightValue, operator: { type, operation } }],
    combinator: 'and',
  };
}

export const when = (...rule) => n8nNode('if', 2.2, { conditions: conditions(...rule), options: {} });
export const request = (url, parameters, rest) =>
  n8nNode('httpRequest', 4.2, { url, options: {}, ...parameters }, rest);
export const code = (jsCode, parameters, rest) => n8nNode('code', 2, { jsCode, ...parameters }, rest);

/**
 * A file as n8n exports it: `n8nFile({ A: set({ a: 'b' }) }, 'In > A, Check:1 > Merge/1')`. `:1` is an output and `/1`
 * an input. `Model >ai_languageModel> Agent` attaches a sub-node. It gets the trigger `In`, which takes a list of items.
 */
export function n8nFile(nodes, chains = '', rest = {}) {
  const connections = {};
  for (const chain of chains.split(',')) {
    const kind = />(ai_\w+)>/.exec(chain)?.[1] ?? 'main';
    const stops = chain.split(/>(?:ai_\w+>)?/).map((stop) => /^([^:/]*)(?:\/(\d+))?(?::(\d+))?$/.exec(stop.trim()));
    for (const [position, [, node, input = 0]] of stops.slice(1).entries()) {
      const [, from, , output = 0] = stops[position];
      connections[from] ??= {};
      connections[from][kind] ??= [];
      connections[from][kind][output] ??= [];
      connections[from][kind][output].push({ node, type: kind, index: Number(input) });
    }
  }
  const all = { In: n8nNode('executeWorkflowTrigger', 1), ...nodes };
  return {
    name: 'From n8n',
    nodes: Object.entries(all).map(([name, node], index) => ({ name, position: [index * 220, 0], ...node })),
    connections,
    settings: { executionOrder: 'v1', timezone: 'Europe/Berlin' },
    ...rest,
  };
}

export const said = (findings) => findings.map(({ node, message }) => `${node}: ${message}`).join('\n');
