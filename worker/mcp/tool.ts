import type { z } from 'zod';
import { parseOrRefuse } from '../operations/input.ts';
import type { Requester } from '../operations/requester.ts';
import type { JsonObject } from '../workflow/json.ts';
import { toFieldSchema } from '../workflow/node-type.ts';
import type { Permission } from '../workflow/roles.ts';

export interface Tool {
  name: string;
  description: string;
  /** That of the REST route which does the same. */
  access: Permission;
  /** Whether it can remove or overwrite something, here or in another service. */
  isDestructive?: boolean;
  inputSchema(): JsonObject;
  call(requester: Requester, input: JsonObject): Promise<unknown>;
}

interface ToolSpec<Input extends z.ZodType> extends Omit<Tool, 'inputSchema' | 'call'> {
  input: Input;
  run(requester: Requester, input: z.output<Input>): unknown;
}

export function defineTool<Input extends z.ZodType>({ input, run, ...described }: ToolSpec<Input>): Tool {
  return {
    ...described,
    inputSchema: () => toFieldSchema(input, 'input'),
    call: async (requester, given) => run(requester, parseOrRefuse(input, given, 'The input')),
  };
}
