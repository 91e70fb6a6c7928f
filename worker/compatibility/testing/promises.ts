/** Each thing that a schema lets a program rely on, as a line of text. */
function* factsOf(schema, path, root, seen = []) {
  if (typeof schema !== 'object' || schema === null) return;
  if (schema.$ref) {
    const target = schema.$ref
      .split('/')
      .slice(1)
      .reduce((part, key) => part?.[key], root);
    if (!seen.includes(schema.$ref)) yield* factsOf(target, path, root, [...seen, schema.$ref]);
    return;
  }
  for (const type of [schema.type ?? []].flat()) yield `${path} may be ${type}`;
  for (const value of schema.enum ?? []) yield `${path} may be ${JSON.stringify(value)}`;
  for (const [name, field] of Object.entries(schema.properties ?? {})) {
    yield `${path}.${name} exists`;
    yield `${path}.${name} is ${schema.required?.includes(name) ? 'required' : 'optional'}`;
    yield* factsOf(field, `${path}.${name}`, root, seen);
  }
  yield* factsOf(schema.items, `${path}[]`, root, seen);
  for (const option of [schema.anyOf, schema.oneOf, schema.allOf].flatMap((list) => list ?? []))
    yield* factsOf(option, path, root, seen);
}

const jsonOf = (message) => message?.content?.['application/json']?.schema;

/** What a program may send, and what it may expect back. */
export function surfaceOf({ api, actions }) {
  const surface = { takes: new Set(), gives: new Set() };
  const add = (side, facts) => {
    for (const fact of facts) surface[side].add(fact);
  };
  for (const [path, operations] of Object.entries(api.paths)) {
    for (const [method, { parameters = [], requestBody, responses }] of Object.entries(operations)) {
      const route = `${method} ${path}`;
      const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
      const required = parameters.filter((parameter) => parameter.required).map(({ name }) => name);
      add('takes', [`${route} exists`, `${route} query exists`, `${route} body exists`]);
      add('takes', factsOf({ properties, required }, `${route} query`, api));
      add('takes', factsOf(jsonOf(requestBody), `${route} body`, api));
      for (const [status, response] of Object.entries(responses))
        add('gives', [`${route} answers ${status}`, ...factsOf(jsonOf(response), `${route} ${status}`, api)]);
    }
  }
  for (const { type, input, output, ports } of actions) {
    add('takes', [
      `${type} exists`,
      ...ports.map((port) => `${type} has the port "${port}"`),
      ...factsOf(input, type, input),
    ]);
    add('gives', factsOf(output, `${type} output`, output));
  }
  return surface;
}

/** How `now` would break a program that was written against `released`. */
export function breaksOf(released, now) {
  const isNewDemand = (fact) => {
    const [, parent] = /^(.*)\.[^.]+ is required$/.exec(fact) ?? [];
    return (
      parent !== undefined &&
      !released.takes.has(fact) &&
      released.takes.has(`${parent.replace(/(\[\])+$/, '')} exists`)
    );
  };
  return [
    ...[...released.takes]
      .filter((fact) => !fact.endsWith(' is required') && !now.takes.has(fact))
      .map((fact) => `No longer: ${fact}`),
    ...[...released.gives]
      .filter((fact) => !fact.endsWith(' is optional') && !now.gives.has(fact))
      .map((fact) => `No longer: ${fact}`),
    ...[...now.takes].filter(isNewDemand).map((fact) => `Newly: ${fact}`),
  ];
}
