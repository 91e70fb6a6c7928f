import { html } from 'hono/html';
import type { FormField, FormSettings } from '../../workflow/builtins/form.ts';
import { valueAt } from '../../workflow/json.ts';
import type { Markup } from '../page.ts';

interface FormState {
  /** Names one showing of the form, so that a second click starts no second run. */
  submissionId: string;
  /** What was sent, to show again beside its problems. */
  sent?: unknown;
  problems?: ReadonlyMap<string, string>;
  isDraft: boolean;
}

type Attributes = Record<string, string | number | boolean | undefined>;

/** The names are this file's own, and `html` escapes the values. */
function attributes(all: Attributes): Markup[] {
  return Object.entries(all).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return [value === true ? html` ${name}` : html` ${name}="${value}"`];
  });
}

function control(field: FormField, shared: Attributes, given: string[]): Markup {
  const { type, min, max, options = [], accept } = field;
  const [value] = given;
  const lengths = { minlength: min, maxlength: max };
  switch (type) {
    case 'multiline':
      // The parser drops a line end that follows the tag, so one is put there for it.
      return html`<textarea${attributes({ ...shared, ...lengths, rows: 5 })}>\n${value}</textarea>`;
    case 'select':
      return html`<select${attributes(shared)}><option value="">Choose…</option>${options.map(
        (option) => html`<option${attributes({ value: option, selected: option === value })}>${option}</option>`,
      )}</select>`;
    case 'file':
    case 'files':
      return html`<input${attributes({ ...shared, type: 'file', multiple: type === 'files', accept: accept?.join(',') })}>`;
    case 'number':
      return html`<input${attributes({ ...shared, type, value, min, max, step: 'any' })}>`;
    case 'checkbox':
      return html`<input${attributes({ ...shared, type, checked: given.length > 0 })}>`;
    default:
      return html`<input${attributes({ ...shared, type, value, ...(type === 'text' && lengths) })}>`;
  }
}

function viewField(field: FormField, { sent, problems }: FormState): Markup {
  const { name, type, required, help, options = [] } = field;
  const given = [valueAt(sent, [name])].flat().filter((value) => typeof value === 'string');
  const isLostFile = problems && (type === 'file' || type === 'files') && valueAt(sent, [name]) !== undefined;
  const problem = problems?.get(name) ?? (isLostFile ? 'Choose this again: a browser does not keep it' : undefined);
  const notesId = help || problem ? `${name}.notes` : undefined;
  const notes =
    notesId &&
    html`<div id="${notesId}">${help && html`<p class="muted">${help}</p>`}${problem && html`<p class="problem">${problem}</p>`}</div>`;
  const title = html`<span>${field.label || name}${!required && type !== 'checkbox' && html` <span class="muted">(optional)</span>`}</span>`;

  if (type === 'multiselect') {
    const boxes = options.map(
      (option) =>
        html`<label class="tick"><input${attributes({ type: 'checkbox', name, value: option, checked: given.includes(option) })}>${option}</label>`,
    );
    return html`<fieldset class="field"${attributes({ 'aria-describedby': notesId })}><legend>${title}</legend>${boxes}${notes}</fieldset>`;
  }
  const input = control(
    field,
    { name, required, 'aria-describedby': notesId, 'aria-invalid': problem && 'true' },
    given,
  );
  const label =
    type === 'checkbox' ? html`<label class="tick">${input}${title}</label>` : html`<label>${title}${input}</label>`;
  return html`<div class="field">${label}${notes}</div>`;
}

export function viewForm({ description, fields, button }: FormSettings, state: FormState): Markup {
  const count = state.problems?.size ?? 0;
  const summary = `Nothing was sent yet. ${count === 1 ? 'One answer needs' : `${count} answers need`} another look.`;
  return html`${state.isDraft && html`<p class="muted">This is a draft. What you send becomes a sample, and starts no run.</p>`}
${description && html`<p>${description}</p>`}
${count > 0 && html`<p class="problem" role="alert">${summary}</p>`}
<form method="post" action="?submission=${state.submissionId}" enctype="multipart/form-data">
${fields.map((field) => viewField(field, state))}
<div class="row"><button class="primary">${button || 'Send'}</button></div>
</form>`;
}

export const viewMessage = (message: string) => html`<p role="status">${message}</p>`;
