import { useState } from 'react';
import { Field, Select, Textarea } from '../../ui/field.tsx';

/** The JSON goes as it was typed, since parsing it here would round a long number. */
function asWritten(text: string): unknown {
  const { rawJSON } = JSON as { rawJSON?(text: string): unknown };
  try {
    return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) =>
      typeof value === 'number' && rawJSON && context?.source ? rawJSON(context.source) : value,
    );
  } catch (error) {
    throw new Error(`The value is not JSON. ${error instanceof Error ? error.message : ''}`);
  }
}

/** A value that is being typed, as text or as JSON. `read` throws if it is not valid. */
export function useTypedValue(initial: unknown) {
  const [kind, setKind] = useState(typeof initial === 'string' ? 'Text' : 'JSON');
  const [text, setText] = useState(typeof initial === 'string' ? initial : JSON.stringify(initial, null, 2));
  return { kind, setKind, text, setText, read: () => (kind === 'Text' ? text : asWritten(text)) };
}

export function ValueFields({ value: { kind, setKind, text, setText } }: { value: ReturnType<typeof useTypedValue> }) {
  return (
    <>
      <Field label="Type" hint="JSON is for a number, true or false, a list or an object">
        {(control) => (
          <Select {...control} value={kind} onChange={({ target }) => setKind(target.value)}>
            <option>Text</option>
            <option>JSON</option>
          </Select>
        )}
      </Field>
      <Field label="Value" hint="Every member can read it. Keep secrets in a connection">
        {(control) => (
          <Textarea
            {...control}
            className="font-mono text-xs"
            spellCheck={false}
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        )}
      </Field>
    </>
  );
}
