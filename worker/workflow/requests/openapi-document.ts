import { isObject, type JsonObject, valueAt } from '../json.ts';
import { formatBytes, limits } from '../limits.ts';
import { Refusal } from '../refusal.ts';
import { cannotRead, METHODS } from './draft.ts';

/** How many references in a row are followed, which also ends a cycle of them. */
const MOST_HOPS = 20;

export interface OperationSummary {
  /** Its method and path, such as `GET /pets/{id}`. */
  id: string;
  operationId?: string;
  summary: string;
  isDeprecated: boolean;
}

export const textOf = (value: unknown) => (typeof value === 'string' ? value : undefined);
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const entriesOf = (value: unknown) => (isObject(value) ? Object.entries(value) : []);

/** An OpenAPI 3 document. Published ones often break the specification, so every part is read as it comes. */
export class OpenApiDocument {
  readonly root: JsonObject;

  constructor(root: JsonObject) {
    this.root = root;
  }

  get title(): string {
    return textOf(valueAt(this.root, ['info', 'title'])) ?? 'The API';
  }

  /** An object, or the one that its `$ref` leads to. A reference that leads nowhere in this document keeps its `$ref`. */
  resolve(value: unknown): JsonObject {
    let part = isObject(value) ? value : {};
    for (let hops = 0; hops < MOST_HOPS; hops++) {
      const { $ref, ...siblings } = part;
      const target = typeof $ref === 'string' && $ref.startsWith('#/') ? valueAt(this.root, keysOf($ref)) : undefined;
      if (!isObject(target)) break;
      part = { ...target, ...siblings };
    }
    return part;
  }

  *#operations() {
    for (const [path, written] of entriesOf(this.root.paths)) {
      const item = path.startsWith('x-') ? {} : this.resolve(written);
      for (const method of METHODS) {
        const operation = item[method.toLowerCase()];
        if (isObject(operation)) yield { id: `${method} ${path}`, method, path, item, operation };
      }
    }
  }

  list(): OperationSummary[] {
    return Array.from(this.#operations(), ({ id, operation }) => ({
      id,
      operationId: textOf(operation.operationId),
      summary: firstLine(operation.summary ?? operation.description),
      isDeprecated: operation.deprecated === true,
    }));
  }

  /** By its method and path, or by its `operationId`. */
  find(wanted: string) {
    for (const found of this.#operations())
      if (found.id === wanted || found.operation.operationId === wanted) return found;
    throw new Refusal(
      'not_found',
      `The document has no operation "${wanted}". Give its operationId, or its method and path`,
    );
  }
}

export const firstLine = (text: unknown) =>
  (textOf(text) ?? '').trim().slice(0, 200).replace(/\n.*/s, '').trim().toWellFormed();

function keysOf(pointer: string): string[] {
  const decoded = new URLSearchParams(`pointer=${pointer.replace(/[+&]/g, encodeURIComponent)}`).get('pointer') ?? '';
  return decoded
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Takes away what saving or pasting adds: byte-order marks, old line ends, and a code fence. */
function tidy(source: string): string {
  const text = source.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
  const isFenced = text.trimStart().startsWith('```');
  return (isFenced ? text.trim().replace(/^```.*\n|```$/g, '') : text).replace(/^\s+(?=\{)/, '');
}

async function parse(text: string): Promise<unknown> {
  const isJson = text.startsWith('{');
  const parser = isJson ? undefined : await import('yaml');
  try {
    return parser ? parser.parse(text, { uniqueKeys: false, merge: true, logLevel: 'error' }) : JSON.parse(text);
  } catch (error) {
    throw cannotRead(`The document is not valid ${isJson ? 'JSON' : 'YAML'}: ${firstLine((error as Error).message)}`);
  }
}

async function upgradeSwagger(root: JsonObject): Promise<JsonObject> {
  const { upgradeFromTwoToThree } = await import('@scalar/openapi-upgrader/2.0-to-3.0');
  const schemes = listOf(root.schemes);
  try {
    return upgradeFromTwoToThree({
      ...root,
      swagger: '2.0',
      schemes: schemes.length > 0 ? schemes : ['https'],
    }) as JsonObject;
  } catch (error) {
    throw cannotRead(`The OpenAPI 2 document cannot be read: ${firstLine((error as Error).message)}`);
  }
}

export function refuseOversizedOpenApi(bytes: number): void {
  if (bytes > limits.openApiBytes)
    throw new Refusal('too_large', `The document is over the limit of ${formatBytes(limits.openApiBytes)}`);
}

/** Reads an OpenAPI 2 or 3 document, given as JSON or YAML text or as a value. Nothing that it refers to is fetched. */
export async function readOpenApi(source: unknown): Promise<OpenApiDocument> {
  if (typeof source === 'string') refuseOversizedOpenApi(source.length);
  const root = typeof source === 'string' ? await parse(tidy(source)) : source;
  // YAML reads `swagger: 2.0` as the number 2.
  const version = isObject(root) ? String(root.openapi ?? root.swagger) : '';
  if (!isObject(root) || !/^[23](\.|$)/.test(version))
    throw cannotRead('This is not an OpenAPI document, which has "openapi": "3.x" or "swagger": "2.0" at its top');
  const document = new OpenApiDocument(version.startsWith('2') ? await upgradeSwagger(root) : root);
  if (document.list().length === 0)
    throw cannotRead('The document has no operations. If its paths are in other files, bundle them into one first');
  return document;
}
