import type { WorkflowDocument, WorkflowNode } from '../workflow/document.ts';
import type { Edit } from '../workflow/edits.ts';
import { isObject, type JsonObject } from '../workflow/json.ts';
import { Refusal } from '../workflow/refusal.ts';

const PRIVATE_NAME = 'secret|token|passw|credential|api.?key|access.?key|private.?key|authoriz|signature|cookie';
const PRIVATE_FIELD = new RegExp(`${PRIVATE_NAME}|headers|^key$|MockRequest`, 'i');

/** Secrets that people type into other text: in a URL, in JSON or code, or in a vendor's known form. */
const PRIVATE_TEXT = new RegExp(
  [
    String.raw`(?<=://)[^\s/@]+(?=@)`,
    String.raw`(?<=[?&](?:key|sig|[\w-]{0,30}(?:${PRIVATE_NAME})[\w-]{0,30})=)[^\s&"'{]+`,
    String.raw`(?<=(?:${PRIVATE_NAME})[\w-]{0,30}["']?\s{0,3}[:=]\s{0,3}["'])[^"'{]+`,
    String.raw`(?<=\bBearer )[\w.~+/=-]{8,}`,
    String.raw`(?<=hooks\.slack\.com/|discord\.com/api/webhooks/)[\w/-]+`,
    String.raw`\b(?:sk|rk|re|whsec|gh[pousr]|github_pat|xox[a-z]|runnel|wfb)[_-](?=[\w-]*\d)[\w-]{16,}`,
  ].join('|'),
  'gi',
);

const MARK = /\[hidden-\d+\]/g;
/** A shorter value, such as "1", would match unrelated text. */
const SHORTEST_MASKED = 6;

function mapTexts(value: unknown, change: (text: string, isPrivate: boolean) => string, isPrivate = false): unknown {
  if (typeof value === 'string') return change(value, isPrivate);
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change, isPrivate));
  if (!isObject(value)) return value;
  const members = Object.entries(value).map(([key, member]) => [
    key,
    mapTexts(member, change, isPrivate || PRIVATE_FIELD.test(key)),
  ]);
  return Object.fromEntries(members);
}

const holdsMark = (value: unknown) => (JSON.stringify(value) ?? '').search(MARK) >= 0;

/** Adds the hidden members that a replacement left out. Only null removes one. */
function keepHidden(written: unknown, shown: unknown): unknown {
  if (!isObject(written) || !isObject(shown)) return written;
  const kept = { ...written };
  for (const [key, member] of Object.entries(shown)) {
    if (!holdsMark(member)) continue;
    if (kept[key] === null) delete kept[key];
    else kept[key] = Object.hasOwn(kept, key) ? keepHidden(kept[key], member) : member;
  }
  return kept;
}

/** Keeps private parts of a document from the model, and puts them back into the model's edits. */
export class Redactor {
  /** The document without pinned data, notes, positions and private values. */
  readonly shown: WorkflowDocument;
  readonly #original: WorkflowDocument;
  readonly #hidden = new Map<string, { node: string; field: string; text: string }>();

  constructor(document: WorkflowDocument) {
    const { notes: _, ...rest } = document;
    this.#original = document;
    this.shown = { ...rest, nodes: document.nodes.map((node) => this.#show(node)) };
  }

  #show({ pinned: _pinned, position: _position, ...node }: WorkflowNode): WorkflowNode {
    const showField = (field: string, value: unknown) => {
      const hide = (text: string) => {
        const mark = `[hidden-${this.#hidden.size + 1}]`;
        this.#hidden.set(mark, { node: node.id, field, text });
        return mark;
      };
      const show = (text: string, isPrivate: boolean) => (isPrivate ? hide(text) : text.replace(PRIVATE_TEXT, hide));
      return mapTexts(value, show, PRIVATE_FIELD.test(field));
    };
    const fields = Object.entries(node.config).map(([field, value]) => [field, showField(field, value)]);
    const each = node.each && { each: showField('each', node.each) as WorkflowNode['each'] };
    return { ...node, ...each, config: Object.fromEntries(fields) };
  }

  /** For errors and problems, which may quote a hidden value. */
  mask(text: string): string {
    let masked = text;
    for (const [mark, hidden] of this.#hidden) {
      if (hidden.text.length >= SHORTEST_MASKED) masked = masked.replaceAll(hidden.text, mark);
    }
    return masked.replace(PRIVATE_TEXT, '[hidden]');
  }

  /** A value goes back into its own field alone, so that no answer can move it to where it would be sent or seen. */
  #restoreConfig(id: string, config: JsonObject): JsonObject {
    const shown = this.shown.nodes.find((node) => node.id === id)?.config;
    const fields = Object.entries(config).map(([field, value]) => {
      const reveal = (mark: string) => {
        const hidden = this.#hidden.get(mark);
        if (hidden?.node === id && hidden.field === field) return hidden.text;
        throw new Refusal('invalid', `${mark} cannot be copied to "${field}" of "${id}"`);
      };
      return [field, mapTexts(keepHidden(value, shown?.[field]), (text) => text.replace(MARK, reveal))];
    });
    return Object.fromEntries(fields);
  }

  #restoreEach(id: string, each: unknown) {
    return each ? this.#restoreConfig(id, { each }) : undefined;
  }

  /** The edit as it applies to the real document. Throws a refusal for one that would lose what was not shown. */
  restore(edit: Edit): Edit {
    switch (edit.op) {
      case 'addNode': {
        // A node that is removed and added again is still the same node to its author.
        const isSame = ({ id, type }: WorkflowNode) => id === edit.node.id && type === edit.node.type;
        const config = keepHidden(edit.node.config, this.shown.nodes.find(isSame)?.config) as JsonObject;
        const { pinned, position } = this.#original.nodes.find(isSame) ?? {};
        const each = this.#restoreEach(edit.node.id, edit.node.each);
        return {
          ...edit,
          node: { ...edit.node, ...each, pinned, position, config: this.#restoreConfig(edit.node.id, config) },
        };
      }
      case 'updateNode': {
        const { pinned: _pinned, position: _position, ...set } = edit.set ?? {};
        return {
          ...edit,
          set: { ...set, ...this.#restoreEach(edit.id, set.each) },
          config: edit.config && this.#restoreConfig(edit.id, edit.config),
        };
      }
      case 'replaceDocument':
      case 'updateNote':
      case 'removeNote':
        throw new Refusal('invalid', `${edit.op} is not allowed here. Change nodes and edges one by one`);
      default:
        return edit;
    }
  }
}
