/** What one person said. */
export interface Decision {
  approved: boolean;
  comment: string | null;
}

export interface SignedDecision extends Decision {
  /** The email address of whoever decided. */
  by: string;
  at: string;
}

/** Who may approve, and how many must. With no `approvers`, any editor or owner may. */
export interface ApprovalRule {
  approvers: string[];
  required: number;
}

export const MOST_APPROVERS = 50;

const isFilledIn = (value: unknown) =>
  value !== undefined && value !== '' && !(Array.isArray(value) && value.length === 0);

/** Whether an approval, as written, has to know who answers. Its link cannot decide it then. */
export const needsApprovers = ({ approvers, required }: Record<string, unknown>) =>
  isFilledIn(approvers) || (isFilledIn(required) && required !== 1);

export const toAddress = (email: string) => email.trim().toLowerCase();

/** Addresses from a list, or from text with commas, semicolons or lines between them. */
export function toAddresses(value: unknown): unknown {
  if (typeof value !== 'string' && !Array.isArray(value)) return value;
  const addresses = [value]
    .flat()
    .flatMap((item) => (typeof item === 'string' ? item.split(/[,;\n]/).map(toAddress) : item));
  return [...new Set(addresses)].filter((address) => address !== '');
}

/** Why a rule cannot be followed. `namesApprovers` is true when the step's config has any, be it by a template. */
export function describeUnmeetable({ approvers, required }: ApprovalRule, namesApprovers: boolean): string | undefined {
  if (!namesApprovers || approvers.length >= required) return undefined;
  // An empty list must not be read as "anyone".
  if (approvers.length === 0) return '"approvers" names nobody';
  return `${required} approvals are required, and "approvers" names only ${approvers.length}`;
}

export const namesApprovers = ({ approvers }: Record<string, unknown>) => isFilledIn(approvers);

export const isApprover = ({ approvers }: ApprovalRule, email: string) =>
  approvers.length === 0 || approvers.includes(toAddress(email));

/** The decision that settles it: any rejection, or the last of enough approvals. */
export function settlingDecision<Item extends { approved: boolean }>(decisions: Item[], required: number) {
  return decisions.find(({ approved }) => !approved) ?? decisions[required - 1];
}
