import { type ReactNode, use, useId } from 'react';
import { formatPath } from '../../worker/workflow/json.ts';
import { type ControlProps, controlOf, FieldLayout } from '../ui/field.tsx';
import { isWithin } from './form-column.tsx';
import { FormScopeContext, type ValueProps } from './types.ts';

export interface FieldProps extends Omit<ValueProps, 'control'> {
  label: string;
  isRequired?: boolean;
  /** It holds a value, though the other fields' values mean that it does not apply. */
  isUnused?: boolean;
}

/** A field's problems, with its label for its key. Those of fields inside it are theirs to show. */
export function useControl({ path, label }: FieldProps, hasOwnFields = false) {
  const name = formatPath(path);
  const problems = use(FormScopeContext)
    .issues.filter(
      ({ field = '' }) =>
        (hasOwnFields ? /^(\[\d+\])?$/.test(field.slice(name.length)) : true) && isWithin(field, name),
    )
    .map(({ message }) => message.replace(`"${name}"`, () => label));
  return { control: controlOf(useId(), problems), problems };
}

interface FieldFrameProps {
  field: FieldProps;
  control: ControlProps;
  problems: string[];
  aside?: ReactNode;
  /** In place of the schema's description. */
  hint?: string;
  /** The control goes on the label's line. */
  isInline?: boolean;
  children: ReactNode;
}

export function FieldFrame({ field, control, problems, aside, hint, isInline, children }: FieldFrameProps) {
  const { label, isRequired, isUnused, schema, path } = field;
  return (
    <div data-field={formatPath(path)}>
      <FieldLayout
        {...{ label, isRequired, problems }}
        id={control.id}
        hint={isUnused ? 'This does not apply with the other settings as they are' : (hint ?? schema.description)}
        aside={
          <>
            {aside}
            {isInline && children}
          </>
        }
      >
        {!isInline && children}
      </FieldLayout>
    </div>
  );
}
