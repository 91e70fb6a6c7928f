import { z } from 'zod';
import { pollTrigger, readTrigger, testTrigger } from '../operations/triggers.ts';
import { workflowId } from './building-tools.ts';
import { defineTool } from './tool.ts';

const address = z.object({ workflowId, nodeId: z.string().meta({ description: "The trigger's id" }) });

export const triggerTools = [
  defineTool({
    name: 'get_trigger',
    description: 'Reads how a trigger stands: its switch, its next time, and its last poll with any error',
    access: 'read',
    input: address,
    run: readTrigger,
  }),
  defineTool({
    name: 'test_trigger',
    description: "Fetches a recent item for a draft's polling trigger, to show what templates see. It starts no run",
    access: 'write',
    input: address,
    run: testTrigger,
  }),
  defineTool({
    name: 'poll_trigger',
    description: 'Polls a published trigger now, which really starts a run for each new item',
    access: 'write',
    isDestructive: true,
    input: address,
    run: pollTrigger,
  }),
];
