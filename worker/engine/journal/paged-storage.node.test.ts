import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemoryStorage } from './memory-storage.ts';
import { PagedStorage } from './paged-storage.ts';

const scope = fc.constantFrom('step/#', 'step/a[000001]/#', 'step/a[000002]/#', 'step/b[000000]/#');
const key = fc.tuple(scope, fc.nat(30)).map(([prefix, seq]) => prefix + String(seq).padStart(7, '0'));
const operation = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(fc.constant('put'), key, fc.constantFrom(10, 3000, 9000)) },
  fc.tuple(fc.constantFrom('delete', 'get'), key),
  fc.tuple(
    fc.constant('list'),
    fc.record(
      { prefix: fc.oneof(scope, fc.constantFrom('step/', 'step/a[')), startAfter: key, limit: fc.nat(20) },
      { requiredKeys: ['prefix'] },
    ),
  ),
  fc.tuple(fc.constantFrom('flush', 'crash', 'header')),
);

test('pages read as plain rows do, and a crash leaves the steps as they were at the last flush or other write', () => {
  let mostPages = 0;
  fc.assert(
    fc.property(fc.array(operation, { minLength: 150, maxLength: 200 }), (operations) => {
      const rows = new MemoryStorage();
      let paged = new PagedStorage(rows);
      let plain = new MemoryStorage();
      let durable = [];
      for (const [index, [name, target, size]] of operations.entries()) {
        if (name === 'put')
          for (const storage of [paged, plain]) storage.put(target, { index, text: 'x'.repeat(size) });
        else if (name === 'delete') for (const storage of [paged, plain]) storage.delete(target);
        else if (name === 'get') expect(paged.get(target)).toEqual(plain.get(target));
        else if (name === 'list') expect([...paged.list(target)]).toEqual(plain.list(target));
        else if (name === 'crash') [paged, plain] = [new PagedStorage(rows), new MemoryStorage(durable)];
        else {
          if (name === 'flush') paged.flush();
          else paged.put('run', index);
          durable = [...plain.entries];
        }
      }
      expect([...paged.list({ prefix: 'step/' })]).toEqual(plain.list({ prefix: 'step/' }));
      mostPages = Math.max(mostPages, rows.list({ prefix: 'page/' }).length);
    }),
    { seed: 1, numRuns: 60 },
  );
  expect(mostPages).toBeGreaterThan(10);
});
