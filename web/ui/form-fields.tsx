import type { ComponentProps } from 'react';
import { Field, Input } from './field.tsx';

type TextFieldProps = ComponentProps<'input'> & { label: string; hint?: string };

/** A required input of a form that is read when it is sent. */
export function TextField({ label, hint, ...input }: TextFieldProps) {
  return (
    <Field label={label} hint={hint}>
      {(control) => <Input {...control} required {...input} />}
    </Field>
  );
}

export const NameField = (props: Partial<TextFieldProps>) => (
  <TextField label="Name" name="name" autoComplete="name" maxLength={100} {...props} />
);

export const EmailField = (props: Partial<TextFieldProps>) => (
  <TextField label="Email" name="email" type="email" autoComplete="email" {...props} />
);

export const PasswordField = (props: Partial<TextFieldProps>) => (
  <TextField
    label="Password"
    name="password"
    type="password"
    autoComplete="current-password"
    maxLength={128}
    {...props}
  />
);

export const NewPasswordField = (props: Partial<TextFieldProps>) => (
  <PasswordField hint="At least 8 characters" autoComplete="new-password" minLength={8} {...props} />
);
