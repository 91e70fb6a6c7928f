import type { AuditEvent } from '../../../worker/shapes/team.ts';
import { PagedRows } from '../../features/team/paged-rows.tsx';
import { Row, Section } from '../../ui/section.tsx';
import { formatTime } from '../../ui/time.ts';

const KINDS: Record<string, string> = { key: 'API key', grant: 'MCP access', share: 'share link' };

/** `connection.changed` reads as "Connection changed". */
function describeAction(action: string): string {
  const [kind = '', verb] = action.split('.');
  const words = `${KINDS[kind] ?? kind.replace('-link', ' link')} ${verb}`;
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function describeDetails({ actor, details: { workflow: _id, ...details } }: AuditEvent): string {
  const facts = Object.entries(details).map(
    ([name, value]) => `${name.replace(/[A-Z]/g, ' $&').toLowerCase()}: ${value}`,
  );
  return [`By ${actor}`, ...facts].join(' · ');
}

export function AuditPage() {
  return (
    <Section title="Audit log" lead="Publishes, and changes to connections, keys, members and share links.">
      <PagedRows<AuditEvent> label="Audit log" path="/audit" empty="Nothing has happened yet">
        {(event) => (
          <Row
            key={event.id}
            title={`${describeAction(event.action)}: ${event.target}`}
            detail={describeDetails(event)}
          >
            <time dateTime={event.createdAt} className="text-xs text-muted max-sm:w-screen max-sm:max-w-64">
              {formatTime(event.createdAt)}
            </time>
          </Row>
        )}
      </PagedRows>
    </Section>
  );
}
