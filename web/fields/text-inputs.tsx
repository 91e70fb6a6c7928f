import { use, useRef, useState } from 'react';
import { formatPath } from '../../worker/workflow/json.ts';
import { findTemplates } from '../../worker/workflow/template/find.ts';
import { useEditorStore } from '../draft/store.ts';
import { useCan } from '../session/permissions.ts';
import { Input, Textarea } from '../ui/field.tsx';
import { EachOffer } from './each-offer.tsx';
import { readJsonText, writeJsonText } from './json-text.ts';
import { PickingContext, usePickTarget } from './picking.ts';
import { Preview } from './preview.tsx';
import { listOf, pathFrom, pathInItem, templateOf } from './references.ts';
import { TextEditor, type TextEditorHandle } from './text-editor.tsx';
import { FormScopeContext, type TemplateContext, type ValueProps } from './types.ts';
import { useDraft } from './use-draft.ts';

export const asText = (value: unknown) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));

const placeholderOf = ({ schema }: ValueProps) => asText(schema.default ?? schema.examples?.[0]);

export function useTemplateContext({ templates, path }: ValueProps): TemplateContext | undefined {
  const { nodeId, seesOnlyTrigger, ...scope } = use(FormScopeContext);
  // The list cannot read its own items.
  const items = formatPath(path) === 'each.items' ? undefined : scope.items;
  return templates === 'none' ? undefined : { nodeId, seesOnlyTrigger, items, atEndOfPass: templates === 'pass' };
}

interface WrittenProps extends ValueProps {
  text: string;
  onType(text: string): void;
  placeholder?: string;
  shape?: 'line' | 'lines' | 'code';
  language?: string;
}

/** Where a picked value goes in a text: at the cursor, or in place of all of it when the field holds one list or value. */
function usePicksInText({ schema, text, onType, onPick }: WrittenProps, context: TemplateContext | undefined) {
  const store = useEditorStore();
  const editor = useRef<TextEditorHandle>(null);
  const holdsList = schema.type === 'array';
  const frame = usePickTarget(
    context && {
      isWaiting: text === '' && !context.atEndOfPass,
      holdsList,
      asksForField: onPick !== undefined && context.items !== undefined,
      hasCursor: !holdsList && !onPick,
      accepts: ({ path }) => !(onPick && templateOf(path) === context.items) && !(holdsList && pathInItem(path, text)),
      take(picked, at) {
        const path = pathFrom(picked.path, context, store.getState().document);
        if (holdsList) onType(templateOf(listOf({ ...picked, path }) ?? path));
        else if (onPick) onPick(templateOf(path), picked.value);
        else editor.current?.insertReference(formatPath(path), at);
      },
    },
  );
  return { editor, frame };
}

/** Text that may hold templates, with what they come to under it. Where they are not allowed, a plain control. */
function Written(props: WrittenProps) {
  const { control, value, text, onType, path, shape = 'line', language, placeholder = placeholderOf(props) } = props;
  const templateContext = useTemplateContext(props);
  const { editor, frame } = usePicksInText(props, templateContext);
  const picking = use(PickingContext);
  // Only what is written in this visit gets the offer to run for each item.
  const [firstText] = useState(picking?.isGiving ? '' : text);
  // A preview runs code, which neither a viewer nor a guest may.
  const mayEvaluate = useCan('write');
  if (!templateContext && !language) {
    const Control = shape === 'line' ? Input : Textarea;
    const type = ({ target }: { target: { value: string } }) => onType(target.value);
    return <Control {...control} value={text} placeholder={placeholder} onChange={type} />;
  }
  const hasPreview = mayEvaluate && !control['aria-invalid'] && findTemplates(value).length > 0;
  const encodingField = props.templates === 'parts' && path.length === 1 ? String(path[0]) : undefined;
  return (
    <div className="grid min-w-0 grid-cols-1 content-start gap-1">
      <div ref={frame}>
        <TextEditor
          ref={editor}
          key={`${shape} ${language}`}
          {...{ control, text, placeholder, shape, language, templateContext }}
          onChange={onType}
        />
      </div>
      {templateContext && hasPreview && (
        <Preview value={value} templateContext={templateContext} field={encodingField} />
      )}
      {templateContext && text !== firstText && path[0] !== 'each' && (
        <EachOffer text={text} context={templateContext} />
      )}
    </div>
  );
}

export function TextInput(props: ValueProps & { placeholder?: string }) {
  const { widget, language } = props.schema;
  const looks: Record<string, Pick<WrittenProps, 'shape' | 'language'>> = {
    multiline: { shape: 'lines' },
    code: { shape: 'code', language: String(language) },
    sql: { shape: 'code', language: 'sql' },
    expression: { language: 'javascript' },
  };
  return (
    <Written
      {...props}
      {...looks[widget ?? '']}
      text={asText(props.value)}
      onType={(text) => props.onChange(text || undefined)}
    />
  );
}

function readNumber(text: string): unknown {
  if (text.trim() === '') return undefined;
  const isNumber = /^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(text) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;
  return isNumber ? Number(text) : text;
}

/** Digits are a number. Anything else stays text: a template, or a mistake for validation to name. */
export function NumberInput(props: ValueProps & { placeholder?: string }) {
  // Where no template can stand, the document has no place for text, and would not save with it.
  const isStrict = props.templates === 'none';
  const read = (typed: string) => (isStrict && typeof readNumber(typed) === 'string' ? undefined : readNumber(typed));
  const [text, type] = useDraft(props.value, props.onChange, asText, read);
  return (
    <>
      <Written {...props} text={text} onType={type} />
      {text.trim() && props.value === undefined && <p className="text-xs text-bad">This is not a number</p>}
    </>
  );
}

export function JsonInput(props: ValueProps) {
  const hasTemplates = props.templates !== 'none';
  const write = (value: unknown) =>
    hasTemplates || typeof value === 'string' ? writeJsonText(value) : (JSON.stringify(value, null, 2) ?? '');
  const [text, type] = useDraft(props.value, props.onChange, write, (typed) => readJsonText(typed, hasTemplates).value);
  const error = typeof props.value === 'string' ? readJsonText(text, hasTemplates).error : undefined;
  return (
    <>
      <Written {...props} shape="lines" language="json" text={text} onType={type} />
      {error && <p className="text-xs text-warn wrap-anywhere">This is not JSON, so it is kept as text. {error}</p>}
    </>
  );
}
