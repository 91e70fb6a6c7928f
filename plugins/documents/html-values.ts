import type { CheerioAPI } from 'cheerio';
import { ActionError, messageOf } from '../_sdk/index.ts';
import { loadPage } from './html-page.ts';

export interface WantedValue {
  name: string;
  selector?: string;
  take: 'text' | 'html' | 'outer-html' | 'attribute' | 'value';
  attribute?: string;
  all: boolean;
  skip?: string;
}

type Selection = ReturnType<ReturnType<CheerioAPI['root']>['find']>;

const UNSEEN = 'script, style, template';
const BLOCKS =
  'address, article, aside, blockquote, dd, div, dl, dt, footer, h1, h2, h3, h4, h5, h6, header, li, main, nav, ol, p, pre, section, table, tr, ul';
/** Stands for a break between blocks while the source's own line ends are collapsed. HTML's parser lets no NUL through. */
const BREAK = '\0';

function select(within: Selection, selector: string): Selection {
  try {
    return within.find(selector);
  } catch (error) {
    throw new ActionError(`"${selector}" is not a CSS selector: ${messageOf(error)}`);
  }
}

/** The text as a reader sees it: a line for each block, and no scripts or styles. */
function textOf(page: CheerioAPI, element: Selection): string {
  if (element.is('pre, textarea, script, style')) return element.text().trim();
  element.find(UNSEEN).remove();
  const mark = (text: string) => page('<i>').text(text);
  element.find(BLOCKS).prepend(mark(BREAK)).append(mark(BREAK));
  element.find('br').after(mark(BREAK));
  element.find('td, th').append(mark(' '));
  const lines = element.text().split(BREAK);
  return lines.flatMap((line) => line.replace(/\s+/g, ' ').trim() || []).join('\n');
}

function takeFrom(page: CheerioAPI, found: Selection, { take, attribute = '', skip }: WantedValue): unknown {
  if (take === 'attribute') return found.attr(attribute.toLowerCase()) ?? found.attr(attribute) ?? null;
  if (take === 'value') return found.val() ?? null;
  const element = found.clone();
  if (skip) select(element, skip).remove();
  if (take === 'text') return textOf(page, element);
  return (take === 'html' ? element.html()?.trim() : page.html(element)) ?? null;
}

function valuesIn(page: CheerioAPI, scope: Selection, wanted: WantedValue[]): Record<string, unknown> {
  const entries = wanted.map((value) => {
    const found = value.selector ? select(scope, value.selector) : scope;
    if (value.all) return [value.name, found.toArray().map((element) => takeFrom(page, page(element), value))];
    return [value.name, found.length > 0 ? takeFrom(page, found.first(), value) : null];
  });
  return Object.fromEntries(entries);
}

/** One set of values for the page, or for each element that `within` selects. */
export function extractValues(html: string, wanted: WantedValue[], within: string | undefined) {
  const page = loadPage(html);
  const root = page.root().find('html');
  const scopes = within ? select(root, within) : root;
  return scopes.toArray().map((scope) => valuesIn(page, page(scope), wanted));
}
