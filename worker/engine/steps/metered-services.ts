import { meterReading } from '../../../plugins/_sdk/body/bytes.ts';
import type { RunServices } from './services.ts';
import type { StepTask } from './task.ts';

/** An action's calls and files. What it reads of them into memory waits for room in the isolate's budget. */
export function meteredServices({ services, memory }: StepTask): Pick<RunServices, 'fetch' | 'files'> {
  const makeRoom = (bytes: number) => memory.add(bytes);
  return {
    async fetch(url, init) {
      const response = await services.fetch(url, init);
      if (response.body) meterReading(response.body, makeRoom);
      return response;
    },
    files: {
      ...services.files,
      async open(file) {
        const content = await services.files.open(file);
        meterReading(content, makeRoom);
        return content;
      },
    },
  };
}
