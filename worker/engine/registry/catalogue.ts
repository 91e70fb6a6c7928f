import {
  type Action,
  type ConnectionType,
  connectionTypesOf,
  type Plugin,
  requiresConnection,
  type Trigger,
  z,
} from '../../../plugins/_sdk/index.ts';
import { plugins } from '../../../plugins/index.ts';
import { builtins, describeBuiltin } from '../../workflow/builtins/index.ts';
import { CLASSIFY_TYPE, type NodeType, PLAIN_PORT, toFieldSchema } from '../../workflow/node-type.ts';
import { installedTriggers, triggerInput } from './service-triggers.ts';
import { withWebhookSchemes } from './webhook-schemes.ts';

const installed = plugins.flatMap((plugin) =>
  (plugin.actions ?? []).map((action) => ({ type: `${plugin.name}/${action.slug}`, plugin, action })),
);

export const actions: ReadonlyMap<string, Action> = new Map(installed.map(({ type, action }) => [type, action]));

export const connectionTypes: ReadonlyMap<string, ConnectionType<unknown>> = new Map(
  plugins.flatMap((plugin) => plugin.connections ?? []).map((connection) => [connection.type, connection]),
);

const hasBaseUrl = ({ fields }: ConnectionType<unknown>) => fields instanceof z.ZodObject && 'baseUrl' in fields.shape;

/** The types of connection that an action or a trigger can use, its own first. */
export function acceptedConnections(action: Action | Trigger): readonly ConnectionType<unknown>[] {
  const own = connectionTypesOf(action);
  return action.takesAnyService ? [...new Set([...own, ...[...connectionTypes.values()].filter(hasBaseUrl)])] : own;
}

function describeAction(
  type: string,
  plugin: Pick<Plugin, 'label' | 'icon' | 'keywords'>,
  action: Action | Trigger,
): NodeType {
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
    ports: type === CLASSIFY_TYPE ? [] : [PLAIN_PORT],
    effect: 'run' in action && (action.effect ?? true),
    display: action.display && [...action.display],
    connection: types.length > 0 ? { types, required: requiresConnection(action) } : undefined,
  };
}

function describeTrigger(type: string, trigger: Trigger, plugin?: Plugin): NodeType {
  const described = describeAction(type, plugin ?? { label: 'Triggers' }, { ...trigger, input: triggerInput(trigger) });
  // A trigger's settings are read before there is a run, so none of them is a template.
  for (const field of Object.values(described.input.properties ?? {})) field.templates = 'none';
  return { ...described, polls: trigger.poll !== undefined };
}

const describers = new Map<string, () => NodeType>([
  ...[...builtins].map(([type, builtin]) => [type, () => withWebhookSchemes(describeBuiltin(builtin))] as const),
  ...installedTriggers.map(
    ({ type, trigger, plugin }) => [type, () => describeTrigger(type, trigger, plugin)] as const,
  ),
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
