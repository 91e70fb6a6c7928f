import { definePlugin } from '../_sdk/index.ts';
import { group, sort, unique } from './arrange.ts';
import { code } from './code.ts';
import { parseCsv } from './csv/parse.ts';
import { splitCsv } from './csv/split.ts';
import { writeCsv } from './csv/write.ts';
import { set } from './set.ts';
import { sum } from './sum.ts';
import { filter, map } from './transform.ts';
import { parseXlsx } from './xlsx/parse.ts';
import { writeXlsx } from './xlsx/write.ts';

export default definePlugin({
  name: 'data',
  label: 'Data',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M9 4H8a2 2 0 0 0-2 2v4l-2 2 2 2v4a2 2 0 0 0 2 2h1M15 4h1a2 2 0 0 1 2 2v4l2 2-2 2v4a2 2 0 0 1-2 2h-1"/></svg>',
  actions: [set, code, filter, map, sort, unique, group, sum, parseCsv, splitCsv, writeCsv, parseXlsx, writeXlsx],
});
