import { useMutation, useQuery } from '@tanstack/react-query';
import type { Grant } from '../../../worker/shapes/mcp.ts';
import { api, listAll } from '../../api/client.ts';
import { Button } from '../../ui/button.tsx';
import { CopyField } from '../../ui/copy-field.tsx';
import { Row, Rows, Section } from '../../ui/section.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';
import { formatTime } from '../../ui/time.ts';
import { ACCESS } from './consent-page.tsx';

export function McpPage() {
  const { data: grants, error, refetch } = useQuery({ queryKey: ['grants'], queryFn: () => listAll<Grant>('/grants') });
  const revoke = useMutation({
    mutationFn: (clientId: string) => api('DELETE', `/grants/${encodeURIComponent(clientId)}`),
    onSuccess: () => refetch(),
  });
  return (
    <>
      <Section title="MCP" lead="Let an AI application build, publish and run workflows here." isNarrow>
        <CopyField
          label="Server address"
          hint="The application sends you here to sign in, or takes an API key as a bearer token."
          value={`${location.origin}/mcp`}
        />
      </Section>
      <Section title="Applications that you let in">
        {!grants && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
        {grants?.length === 0 && <Notice title="None in this workspace" />}
        {grants && grants.length > 0 && (
          <Rows label="Applications">
            {grants.map(({ clientId, name, scope, createdAt }) => (
              <Row
                key={clientId}
                title={name || 'An application'}
                detail={`${scope ? ACCESS[scope] : 'No access'} · since ${formatTime(createdAt)}`}
              >
                <Button tone="danger" disabled={revoke.isPending} onClick={() => revoke.mutate(clientId)}>
                  Revoke
                </Button>
              </Row>
            ))}
          </Rows>
        )}
      </Section>
    </>
  );
}
