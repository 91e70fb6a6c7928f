/** A small seeded generator, so that a failing case can be run again from its seed alone. */
export function seeded(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (Math.imul(state ^ (state >>> 15), 2246822519) >>> 0) / 2 ** 32;
  };
  const below = (bound) => Math.floor(next() * bound);
  return { next, below, chance: (share) => next() < share, pick: (items) => items[below(items.length)] };
}

const KINDS = [
  'call',
  'call',
  'call',
  'flaky',
  'refused',
  'set',
  'set',
  'condition',
  'condition',
  'delay',
  'wait',
  'loop',
  'repeat',
];

function describe(kind, id, { random, reference, depth }) {
  const seen = reference ? `{{ steps.${reference} }}` : null;
  const request = (path) => ({ url: `https://service.test/${path}`, method: 'POST', body: { id, seen } });
  const onSecondPass = { all: [{ left: '{{ loop.index }}', operator: 'equals', right: 1, type: 'number' }] };
  switch (kind) {
    case 'call':
    case 'flaky':
    case 'refused':
      return { type: 'http/request', config: request(kind), retry: { attempts: 5, delay: '1s' }, ports: [''] };
    case 'set':
      return { type: 'data/set', config: { value: [id, seen] }, ports: [''] };
    case 'condition':
      return {
        type: 'flow/condition',
        config: { if: depth > 0 && random.chance(0.5) ? onSecondPass : random.chance(0.5) },
        ports: ['true', 'false'],
      };
    case 'delay':
      return { type: 'flow/delay', config: { for: `${1 + random.below(5)}h` }, ports: [''] };
    case 'wait':
      return { type: 'flow/wait-event', config: { event: 'never', timeout: '2d' }, ports: ['', 'timeout'] };
    case 'loop':
      return {
        type: 'flow/loop',
        config: { items: [7, 8, 9].slice(random.below(4)), concurrency: 1 + random.below(3) },
        ports: ['done'],
      };
    default:
      return {
        type: 'flow/repeat',
        config: { until: onSecondPass, max: random.pick([1, 5, 5]), delay: '1m' },
        ports: ['done'],
      };
  }
}

/** A valid document with branches, joins, failures, waits and nested loops, whose result does not depend on timing. */
export function randomWorkflow(seed, size = 9) {
  const random = seeded(seed);
  const nodes = [{ id: 'start', type: 'trigger/manual', config: {} }];
  const edges = [];

  function fill(entry, count, depth, mayHalt) {
    const sources = [entry];
    for (let made = 0; made < count; made++) {
      const id = `n${nodes.length}`;
      const kind = random.pick(depth < 2 ? KINDS : KINDS.slice(0, -2));
      const parents = [...new Set(Array.from({ length: 1 + random.below(3) }, () => random.pick(sources)))];
      const join = parents.length > 1 && random.chance(0.2) ? 'any' : undefined;
      // Behind a join that does not wait for all, what else has finished depends on timing.
      const isRacing = join === 'any' || parents.some((parent) => parent.isRacing);
      const reference = isRacing ? undefined : random.pick(parents).id;
      const { ports, ...fields } = describe(kind, id, { random, reference, depth });
      const onError = random.pick(mayHalt ? ['fail', 'continue', 'branch'] : ['continue', 'branch']);
      const node = { id, ...fields, onError, join, disabled: random.chance(0.08) };
      nodes.push(node);
      for (const parent of parents) edges.push({ from: parent.id, port: random.pick(parent.ports), to: id });
      sources.push({ id, ports: onError === 'branch' ? [...ports, 'error'] : ports, isRacing });

      if (kind !== 'loop' && kind !== 'repeat') continue;
      // Which passes start after one fails depends on timing too, when several run at once.
      const body = fill(
        { id, ports: ['each'], isRacing },
        random.below(4),
        depth + 1,
        (node.config.concurrency ?? 1) === 1,
      );
      if (body.length > 0 && random.chance(0.7)) node.config.collect = `{{ steps.${random.pick(body)} }}`;
    }
    return sources.slice(1).map(({ id }) => id);
  }

  const top = fill({ id: 'start', ports: [''] }, 2 + random.below(size), 0, true);
  return {
    format: 1,
    name: `Seed ${seed}`,
    nodes,
    edges,
    output: Object.fromEntries(top.map((id) => [id, `{{ steps.${id} }}`])),
  };
}
