import type { ConnectionTypeInfo } from '../../worker/shapes/connections.ts';
import { OAUTH_CALLBACK_PATH } from '../../worker/workflow/oauth-callback.ts';
import { CopyField } from '../ui/copy-field.tsx';
import { Disclosure } from '../ui/disclosure.tsx';

const LINK = 'font-medium text-accent underline';

export function SetupGuide({ guide: { steps, url } }: { guide: NonNullable<ConnectionTypeInfo['guide']> }) {
  return (
    <Disclosure title="How to set this up">
      <ol className="grid list-decimal gap-1.5 pl-5 text-muted">
        {steps.map((step) => (
          <li key={step}>{step}</li>
        ))}
      </ol>
      {url && (
        <a href={url} target="_blank" rel="noreferrer" className={LINK}>
          Open {URL.parse(url)?.host}
        </a>
      )}
    </Disclosure>
  );
}

export const RedirectAddress = () => (
  <CopyField
    label="Redirect address"
    hint="Register this with the provider"
    value={location.origin + OAUTH_CALLBACK_PATH}
  />
);

/** The link is for a browser that blocked the window. */
export const AwaitingConsent = ({ url }: { url: string }) => (
  <p role="status" className="text-muted">
    Waiting for your consent in the other window.{' '}
    <a href={url} target="_blank" rel="noreferrer" className={LINK}>
      Open the consent page
    </a>
  </p>
);
