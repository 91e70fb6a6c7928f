import { type Action, type ConnectionType, connectionTypesOf, type Plugin, z } from '../../../plugins/_sdk/index.ts';
import { plugins } from '../../../plugins/index.ts';
import { builtins, describeBuiltin } from '../../workflow/builtins/index.ts';
import { type NodeType, PLAIN_PORT, toFieldSchema } from '../../workflow/node-type.ts';
import { withWebhookSchemes } from './webhook-schemes.ts';

const installed = plugins.flatMap((plugin) =>
  (plugin.actions ?? []).map((action) => ({ type: `${plugin.name}/${action.slug}`, plugin, action })),
);

export const actions: ReadonlyMap<string, Action> = new Map(installed.map(({ type, action }) => [type, action]));

export const connectionTypes: ReadonlyMap<string, ConnectionType<unknown>> = new Map(
  plugins.flatMap((plugin) => plugin.connections ?? []).map((connection) => [connection.type, connection]),
);

const hasBaseUrl = ({ fields }: ConnectionType<unknown>) => fields instanceof z.ZodObject && 'baseUrl' in fields.shape;

/** The types of connection that an action can use, its own first. */
export function acceptedConnections(action: Action): readonly ConnectionType<unknown>[] {
  const own = connectionTypesOf(action);
  return action.takesAnyService ? [...new Set([...own, ...[...connectionTypes.values()].filter(hasBaseUrl)])] : own;
}

function describeAction(type: string, plugin: Plugin, action: Action): NodeType {
  const types = acceptedConnections(action).map((connection) => connection.type);
  return {
    type,
    label: action.label,
    description: action.description,
    keywords: [...(action.keywords ?? []), ...(plugin.keywords ?? [])],
    category: plugin.label,
    icon: plugin.icon,
    input: toFieldSchema(action.input, 'input'),
    output: toFieldSchema(action.output, 'output'),
    ports: [PLAIN_PORT],
    effect: action.effect ?? true,
    display: action.display && [...action.display],
    connection:
      types.length > 0
        ? { types, required: action.connection !== undefined && !Array.isArray(action.connection) }
        : undefined,
  };
}

const describers = new Map<string, () => NodeType>([
  ...[...builtins].map(([type, builtin]) => [type, () => withWebhookSchemes(describeBuiltin(builtin))] as const),
  ...installed.map(({ type, plugin, action }) => [type, () => describeAction(type, plugin, action)] as const),
]);
const described = new Map<string, NodeType>();

/** Every node type. Each is described on first use, since making JSON Schemas for all would slow a cold start. */
export const catalogue = {
  keys: () => describers.keys(),
  get(type: string): NodeType | undefined {
    const nodeType = described.get(type) ?? describers.get(type)?.();
    if (nodeType) described.set(type, nodeType);
    return nodeType;
  },
};

export const allNodeTypes = (): NodeType[] => [...catalogue.keys()].flatMap((type) => catalogue.get(type) ?? []);
