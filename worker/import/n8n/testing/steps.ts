import { expect } from 'vitest';
import { createStep, memoryFiles } from '../../../../plugins/_sdk/testing/kit.ts';
import { actions, catalogue } from '../../../engine/registry/catalogue.ts';
import { isBlocking } from '../../../workflow/issues.ts';
import { parseTemplate } from '../../../workflow/template/parse.ts';
import { validateDocument } from '../../../workflow/validate/index.ts';
import { importFile } from '../../index.ts';
import { n8nFile, n8nNode } from './files.ts';

// For tests in Node: converts a node, and runs its steps in a row through the plugins' test kit, without the engine.

const HELPERS = { toBase64: (text) => Buffer.from(text).toString('base64') };
const BEARER = { token: 'test-token' };

export function convert(file) {
  const bytes = Buffer.from(JSON.stringify(file));
  const [{ document, report }] = importFile({ bytes }, { catalogue, connections: [] }, () => 'imported');
  const blocked = validateDocument(document, catalogue).filter(isBlocking);
  return { document, findings: { ...report.findings, blocked: [...report.findings.blocked, ...blocked] } };
}

export function convertWhole(file) {
  const converted = convert(file);
  expect(converted.findings.blocked).toEqual([]);
  return converted;
}

export function resolve(value, scope) {
  if (Array.isArray(value)) return value.map((one) => resolve(one, scope));
  if (value && typeof value === 'object')
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, resolve(one, scope)]));
  if (typeof value !== 'string') return value;
  const { strings, placeholders } = parseTemplate(value);
  const names = { ...HELPERS, ...scope };
  const values = placeholders.map(({ expression }) =>
    Function(...Object.keys(names), `return (${expression.source})`)(...Object.values(names)),
  );
  return values.length === 1 && strings.join('') === '' ? values[0] : String.raw({ raw: strings }, ...values);
}

/** A file in which one item with this JSON reaches the node. */
export function fileWith(node, json = {}) {
  const Item = n8nNode('set', 3.4, { mode: 'raw', jsonOutput: JSON.stringify(json) });
  const In = n8nNode('webhook', 2, { responseMode: 'lastNode', responseData: 'allEntries' });
  return n8nFile({ In, Item, Node: node }, 'In > Item > Node');
}

/**
 * Runs a file's steps against a service that `answer` plays. With `output`, an action's input is checked and the
 * action is not run.
 */
export async function runSteps(file, { trigger = {}, answer, connection = BEARER, output } = {}) {
  const { document } = convertWhole(file);
  const scope = { trigger, steps: {} };
  const [calls, inputs, files] = [[], [], memoryFiles()];
  async function perform(type, config) {
    if (type === 'data/set') return config.value;
    const action = actions.get(type);
    inputs.push({ type, ...action.input.parse(config) });
    if (output) return action.output.parse(output);
    const step = Object.assign(createStep(action, { answer, connection }), { files });
    const result = await step.run(config);
    calls.push(...step.calls);
    return result;
  }
  for (const { id, type, config } of document.nodes.filter((node) => !node.type.startsWith('trigger/')))
    scope.steps[id] = await perform(type, resolve(config, scope));
  return { items: [resolve(document.output, scope)].flat(), steps: scope.steps, calls, inputs, files };
}

export const runNode = (node, { json, ...options } = {}) => runSteps(fileWith(node, json), options);
