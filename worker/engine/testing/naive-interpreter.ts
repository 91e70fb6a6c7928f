// The contract's rules read literally, one node at a time, for the documents that random-workflow.ts makes.
// It shares no code with the engine.

const referenced = (template, values) => (template ? values[/steps\.(\w+)/.exec(template)[1]] : undefined);
const holds = (condition, index) => (typeof condition === 'boolean' ? condition : index === 1);

class Failure extends Error {}

export function interpret({ nodes, edges, output }) {
  const statuses = { start: 'succeeded' };
  const into = (id) => edges.filter(({ to }) => to === id);
  const loopOf = (id) => {
    const [edge] = into(id);
    return edge && (edge.port === 'each' ? edge.from : loopOf(edge.from));
  };

  function runLoop({ id, type, config }, scope, values) {
    const results = [];
    for (let index = 0; type === 'flow/repeat' || index < config.items.length; index++) {
      if (index === config.max) throw new Failure(`"until" still did not hold after the max of ${config.max} passes`);
      const pass = { ...values, [id]: config.items ? { item: config.items[index], index } : { index } };
      runScope(id, `${scope}${id}[${index}]/`, pass, index);
      results.push(referenced(config.collect, pass) ?? null);
      if (config.until && holds(config.until, index)) break;
    }
    return { results };
  }

  function perform(node, scope, values, index) {
    const { type, config } = node;
    if (type === 'data/set') return ['', [node.id, referenced(config.value[1], values) ?? null]];
    if (type === 'flow/condition') return [String(holds(config.if, index)), { result: holds(config.if, index) }];
    if (type === 'flow/delay') return ['', null];
    if (type === 'flow/wait-event') return ['timeout', { payload: null }];
    if (type !== 'http/request') return ['done', runLoop(node, scope, values)];
    if (config.url.endsWith('refused')) throw new Failure('service.test answered 400');
    return ['', { status: 204, headers: {}, body: null }];
  }

  function runScope(loop, scope, values, index) {
    const taken = { start: '', [loop]: 'each' };
    const stopped = new Set();
    let failure;
    for (const node of nodes.filter(({ id }) => id !== 'start' && loopOf(id) === loop)) {
      const { id } = node;
      const onward = node.type === 'flow/loop' || node.type === 'flow/repeat' ? 'done' : '';
      const isLive = into(id).some(({ from, port }) => taken[from] === port);
      const followsFailure = into(id).some(({ from }) => stopped.has(from));
      statuses[scope + id] = 'skipped';
      if (followsFailure && !(isLive && node.join === 'any')) stopped.add(id);
      else if (isLive && node.disabled) taken[id] = onward;
      else if (isLive) {
        try {
          [taken[id], values[id]] = perform(node, scope, values, index);
          statuses[scope + id] = 'succeeded';
        } catch (error) {
          if (!(error instanceof Failure)) throw error;
          statuses[scope + id] = 'failed';
          values[id] = { error: { message: '(failed)' } };
          if (node.onError === 'fail') {
            stopped.add(id);
            failure ??= error;
          } else taken[id] = node.onError === 'branch' ? 'error' : onward;
        }
      }
    }
    if (failure) throw failure;
  }

  const values = { start: {} };
  try {
    runScope(undefined, '', values);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { status: 'failed', output: null, statuses };
  }
  const entries = Object.keys(output).flatMap((id) => (values[id] === undefined ? [] : [[id, values[id]]]));
  return { status: 'succeeded', output: Object.fromEntries(entries), statuses };
}
