import { html } from 'hono/html';

export const PREVIEW_SIZE = { width: 1200, height: 630 };

export const describeSteps = (count: number) => `A Runnel workflow with ${count} ${count === 1 ? 'step' : 'steps'}`;

interface SharedPage {
  name: string;
  steps: number;
  url: string;
  imageUrl: string;
}

/** Adds Open Graph tags to the editor's page, for crawlers, which run no script. */
export async function withOpenGraph(page: Response, { name, steps, url, imageUrl }: SharedPage): Promise<Response> {
  const properties = {
    'og:type': 'website',
    'og:site_name': 'Runnel',
    'og:title': name,
    'og:description': describeSteps(steps),
    'og:url': url,
    'og:image': imageUrl,
    'og:image:type': 'image/png',
    'og:image:width': PREVIEW_SIZE.width,
    'og:image:height': PREVIEW_SIZE.height,
  };
  const tags = Object.entries(properties).map(([key, value]) => html`<meta property="${key}" content="${value}">`);
  const head = String(await html`${tags}<meta name="twitter:card" content="summary_large_image">`);
  return new HTMLRewriter()
    .on('title', { element: (title) => void title.setInnerContent(`${name} · Runnel`) })
    .on('head', { element: (element) => void element.append(head, { html: true }) })
    .transform(page);
}
