import type { z } from 'zod';
import { type Asker, parseOrRefuse } from '../api/route.ts';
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
  call(asker: Asker, input: JsonObject): Promise<unknown>;
}

interface ToolSpec<Input extends z.ZodType> extends Omit<Tool, 'inputSchema' | 'call'> {
  input: Input;
  run(asker: Asker, input: z.output<Input>): unknown;
}

export function defineTool<Input extends z.ZodType>({ input, run, ...described }: ToolSpec<Input>): Tool {
  return {
    ...described,
    inputSchema: () => toFieldSchema(input, 'input'),
    call: async (asker, given) => run(asker, parseOrRefuse(input, given, 'The input')),
  };
}
