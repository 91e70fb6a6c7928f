import { expect } from 'vitest';
import { ok } from '../../../testing/app.ts';

export const trigger = (triggerType = 'Manual', config = {}) => ({
  type: 'trigger',
  config: { triggerType, ...config },
});
export const action = (actionType, config = {}, rest = {}) => ({
  type: 'action',
  config: { actionType, ...config },
  ...rest,
});
export const send = (url, httpBody = '', rest = {}) =>
  action('HTTP Request', { endpoint: url, httpMethod: 'POST', httpBody }, rest);

/**
 * A file as the predecessors store it: `oldFile({ a: send(url) }, 't > a, check:condition-true > merge/input-0')`.
 * It gets a manual trigger `t` unless it has one, and a node's label is its id in capitals.
 */
export function oldFile(nodes, chains = '', rest = {}) {
  const edges = chains.split(',').flatMap((chain) => {
    const stops = chain.split('>').map((stop) => /^([^:/]*)(?:\/([^:]+))?(?::(.+))?$/.exec(stop.trim()));
    return stops.slice(1).map(([, target, targetHandle = null], index) => {
      const [, source, , sourceHandle = null] = stops[index];
      return { id: crypto.randomUUID(), source, sourceHandle, target, targetHandle, type: 'animated' };
    });
  });
  return {
    name: 'Old',
    nodes: Object.entries({ t: trigger(), ...nodes }).map(([id, data], index) => ({
      id,
      type: data.type,
      position: { x: index * 250, y: 0 },
      data: { label: id.toUpperCase(), status: 'idle', ...data },
    })),
    edges,
    ...rest,
  };
}

export const importOne = async (file) => (await ok('POST', '/import', file)).items[0];

export async function runImported({ id, report }, input = {}) {
  expect(report.blocked).toEqual([]);
  const ran = await ok('POST', `/workflows/${id}/runs?wait=100`, { input });
  expect(ran.error).toBeNull();
  return ran;
}

export const said = (findings) => findings.map(({ node, message }) => `${node}: ${message}`).join('\n');
