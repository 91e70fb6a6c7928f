import type { ComponentProps } from 'react';
import { ROLES, type Role } from '../../../worker/workflow/roles.ts';
import { Select } from '../../ui/field.tsx';

export const ROLE_LABELS: Record<Role, string> = { owner: 'Owner', editor: 'Editor', viewer: 'Viewer', guest: 'Guest' };

export const ROLES_EXPLAINED =
  'Viewers read workflows and runs. Editors also change and run them. Owners also manage members.';

export const RoleSelect = (props: ComponentProps<'select'>) => (
  <Select {...props}>
    {ROLES.map((role) => (
      <option key={role} value={role}>
        {ROLE_LABELS[role]}
      </option>
    ))}
  </Select>
);
