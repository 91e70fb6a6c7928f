import { use } from 'react';
import { findTemplates } from '../../worker/workflow/template/find.ts';
import { useCan } from '../session/permissions.ts';
import { Input, Textarea } from '../ui/field.tsx';
import { readJsonText, writeJsonText } from './json-text.ts';
import { Preview } from './preview.tsx';
import { TextEditor } from './text-editor.tsx';
import { FormScopeContext, type TemplateContext, type ValueProps } from './types.ts';
import { useDraft } from './use-draft.ts';

export const asText = (value: unknown) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));

const placeholderOf = ({ schema }: ValueProps) => asText(schema.default ?? schema.examples?.[0]);

function useStandpoint({ templates }: ValueProps): TemplateContext | undefined {
  const { nodeId, seesOnlyTrigger } = use(FormScopeContext);
  return templates === 'none' ? undefined : { nodeId, seesOnlyTrigger, atEndOfPass: templates === 'pass' };
}

interface WrittenProps extends ValueProps {
  text: string;
  onType(text: string): void;
  placeholder?: string;
  shape?: 'line' | 'lines' | 'code';
  language?: string;
}

/** Text that may hold templates, with what they come to under it. Where they are not allowed, a plain control. */
function Written(props: WrittenProps) {
  const { control, value, text, onType, shape = 'line', language, placeholder = placeholderOf(props) } = props;
  const templateContext = useStandpoint(props);
  // A preview runs code, which neither a viewer nor a guest may.
  const mayEvaluate = useCan('write');
  if (!templateContext && !language) {
    const Control = shape === 'line' ? Input : Textarea;
    const type = ({ target }: { target: { value: string } }) => onType(target.value);
    return <Control {...control} value={text} placeholder={placeholder} onChange={type} />;
  }
  // In SQL the values are bound, never written into the text, so there is no text to preview.
  const hasPreview = mayEvaluate && language !== 'sql' && !control['aria-invalid'] && findTemplates(value).length > 0;
  return (
    <div className="grid min-w-0 grid-cols-1 content-start gap-1">
      <TextEditor
        key={`${shape} ${language}`}
        {...{ control, text, placeholder, shape, language, templateContext }}
        onChange={onType}
      />
      {templateContext && hasPreview && <Preview value={value} templateContext={templateContext} />}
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
