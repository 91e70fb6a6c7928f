import { type CheerioAPI, load } from 'cheerio';
import { Parser } from 'htmlparser2';
import { ActionError } from '../_sdk/index.ts';

const MOST_ELEMENTS = 50_000;
/** Browsers stop nesting here too. */
const MOST_DEPTH = 512;

/** A pass that builds nothing, since a tree of a deep or crowded page takes far more time and memory than its text. */
function checkSize(html: string): void {
  let [count, depth] = [0, 0];
  const parser = new Parser({
    onopentagname() {
      if (++count > MOST_ELEMENTS) throw new ActionError(`The page is over the limit of ${MOST_ELEMENTS} elements`);
      if (++depth > MOST_DEPTH)
        throw new ActionError(`The page is nested deeper than the limit of ${MOST_DEPTH} levels`);
    },
    onclosetag: () => depth--,
  });
  parser.end(html);
}

/** Parses as a browser does, so that a selector which was copied from one matches. */
export function loadPage(html: string): CheerioAPI {
  checkSize(html);
  // A row or a cell that was cut out of a table would be dropped outside of one.
  const isTablePart = /^\s*<(tr|td|th|tbody|thead|tfoot)[\s>]/i.test(html);
  return load(isTablePart ? `<table>${html}</table>` : html, { scriptingEnabled: false });
}
