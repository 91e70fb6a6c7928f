/**
 * A short way to write a document: `workflow({ a: set(1) }, 'start -> a, check.true -> b -> c')`.
 * It gets a manual trigger `start` unless it has a trigger.
 */
export function workflow(nodes, chains = '', rest = {}) {
  const hasTrigger = Object.values(nodes).some(({ type }) => type.startsWith('trigger/'));
  const edges = chains.split(',').flatMap((chain) => {
    const stops = chain.split('->').map((stop) => stop.trim().split('.'));
    return stops.slice(1).map(([to], index) => {
      const [from, port] = stops[index];
      return port ? { from, port, to } : { from, to };
    });
  });
  const all = hasTrigger ? nodes : { start: node('trigger/manual'), ...nodes };
  return {
    format: 1,
    name: 'Test',
    nodes: Object.entries(all).map(([id, fields]) => ({ id, ...fields })),
    edges,
    ...rest,
  };
}

export const node = (type, config = {}, rest = {}) => ({ type, config, ...rest });
export const set = (value, rest) => node('data/set', { value }, rest);
export const post = (url, body = {}, rest = {}) => node('http/request', { url, method: 'POST', body }, rest);
export const webhook = (config, rest) => node('trigger/webhook', { auth: 'none', respond: 'result', ...config }, rest);
export const quickRetry = (attempts) => ({ retry: { attempts, delay: '1ms' } });
