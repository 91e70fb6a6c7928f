import { z } from 'zod';
import { isTrigger, type WorkflowNode } from './document.ts';
import { isObject } from './json.ts';

/** The port of an edge that names none. */
export const PLAIN_PORT = '';
export const ERROR_PORT = 'error';
export const BODY_PORT = 'each';
export const DONE_PORT = 'done';

export const AGENT_TYPE = 'ai/agent';
export const CLASSIFY_TYPE = 'ai/classify';
export const CHAT_TRIGGER = 'trigger/chat';

/**
 * When and how a field's templates are evaluated. Without one, they are resolved before the step runs.
 * - `none`: the text is not a template.
 * - `parts`: the action gets text and values apart, to encode each value for a URL, SQL, JSON or HTML.
 * - `lazy`: the node evaluates as much of the field as it needs.
 * - `pass`: evaluated at the end of each pass of a loop, and sees that pass's steps.
 */
export type TemplateMode = 'none' | 'parts' | 'lazy' | 'pass';

/** The JSON Schema of a field, with the hints that fields add through zod's `meta`. */
export interface FieldSchema {
  type?: string | string[];
  title?: string;
  description?: string;
  default?: unknown;
  examples?: unknown[];
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  properties?: Record<string, FieldSchema>;
  additionalProperties?: FieldSchema | boolean;
  required?: string[];
  items?: FieldSchema;
  anyOf?: FieldSchema[];
  templates?: TemplateMode;
  /** Which editor the form shows, where the type alone does not say. */
  widget?: string;
  /** The field applies only while each named field has one of these values. */
  showWhen?: Record<string, unknown[]>;
  /** For the widgets `item-field` and `expression`: the path, among the fields beside it, of the list that they pick from. */
  list?: string;
  /** For the widget `expression`: the field also takes a group of rules, whose templates see `item` and `index`. */
  rules?: boolean;
  /** What to say of a text that does not match `pattern`. */
  patternHint?: string;
  /** The title of a collapsed section of the form. */
  group?: string;
  [keyword: string]: unknown;
}

const jsonSchema = z.record(z.string(), z.unknown()) as z.ZodType<FieldSchema>;

export const nodeTypeSchema = z
  .object({
    type: z.string(),
    label: z.string(),
    description: z.string(),
    /** Other words that a search finds it by. */
    keywords: z.array(z.string()).optional(),
    /** The plugin's label, or the family of a built-in node. */
    category: z.string(),
    /** An SVG document. */
    icon: z.string().optional(),
    input: jsonSchema,
    output: jsonSchema,
    /** The ports that every node of this type has. The empty name is the plain port. */
    ports: z.array(z.string()),
    /** Whether running it touches the world outside the run. */
    effect: z.boolean(),
    /** For a trigger of a plugin: whether it can poll, and so be tested. */
    polls: z.boolean().optional(),
    /** The parts of the output to show as more than JSON. */
    display: z
      .array(z.object({ as: z.enum(['image', 'video', 'link', 'table', 'card']), path: z.string().optional() }))
      .optional(),
    connection: z.object({ types: z.array(z.string()), required: z.boolean() }).optional(),
  })
  .meta({ id: 'NodeType' });

export type NodeType = z.infer<typeof nodeTypeSchema>;

export interface Catalogue {
  get(type: string): NodeType | undefined;
  keys(): Iterable<string>;
}

/** JSON Schema keeps a pattern and drops its message, which is all that a person can use. */
function keepPatternHint({
  zodSchema,
  jsonSchema,
}: {
  zodSchema: z.core.$ZodType;
  jsonSchema: Record<string, unknown>;
}) {
  const check = zodSchema._zod.def.checks?.find(({ _zod: { def } }) => 'format' in def && def.format === 'regex');
  const hint = check?._zod.def.error?.({} as never);
  if (typeof hint === 'string' && jsonSchema.pattern) jsonSchema.patternHint = hint;
}

export function toFieldSchema(schema: z.ZodType, io: 'input' | 'output'): FieldSchema {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override: keepPatternHint,
  });
  return converted as FieldSchema;
}

export const isLoop = (node: { type: string }) => node.type === 'flow/loop' || node.type === 'flow/repeat';

export const isAgent = (node: { type: string }) => node.type === AGENT_TYPE;

/** Whether other steps can run inside this one, which then goes on by its port `done`. */
export const hasBody = (node: { type: string }) => isLoop(node) || isAgent(node);

/** The types that have a port for each item of a list in their config, and the name of that list. */
export const PORT_LISTS: ReadonlyMap<string, string> = new Map([
  ['flow/switch', 'cases'],
  [AGENT_TYPE, 'tools'],
  [CLASSIFY_TYPE, 'classes'],
]);

function listedPorts(node: WorkflowNode): string[] {
  const items = node.config[PORT_LISTS.get(node.type) ?? ''];
  if (!Array.isArray(items)) return [];
  return items.flatMap((item) => (isObject(item) && typeof item.port === 'string' && item.port ? [item.port] : []));
}

export function isBodyPort(node: WorkflowNode, port: string): boolean {
  if (!isAgent(node)) return port === BODY_PORT && isLoop(node);
  return port !== DONE_PORT && port !== ERROR_PORT && listedPorts(node).includes(port);
}

/** The ports that a Classify step takes with this output. Undefined for any other step. */
export function classesChosen(node: WorkflowNode, output: unknown): string[] | undefined {
  const classes = node.type === CLASSIFY_TYPE && isObject(output) ? output.classes : undefined;
  return Array.isArray(classes) ? classes.map(String) : undefined;
}

export function portsOf(node: WorkflowNode, type: NodeType | undefined): string[] {
  const errorPort = node.onError === 'branch' && !isTrigger(node) ? [ERROR_PORT] : [];
  if (node.each) return [PLAIN_PORT, ...errorPort];
  return [...new Set([...listedPorts(node), ...(type?.ports ?? [PLAIN_PORT]), ...errorPort])];
}

/** Where control goes on when a node is disabled, or fails with `onError: continue`. A branching node has no such port. */
export const passThroughPort = (node: WorkflowNode) => (hasBody(node) ? DONE_PORT : PLAIN_PORT);

export function childSchema(schema: FieldSchema | undefined, key: string | number): FieldSchema | undefined {
  if (typeof key === 'number') return schema?.items;
  if (schema?.properties && Object.hasOwn(schema.properties, key)) return schema.properties[key];
  return typeof schema?.additionalProperties === 'object' ? schema.additionalProperties : undefined;
}

export function isFieldShown(field: FieldSchema, parent: FieldSchema, values: Record<string, unknown>): boolean {
  return Object.entries(field.showWhen ?? {}).every(([key, accepted]) =>
    accepted.includes(values[key] ?? parent.properties?.[key]?.default),
  );
}
