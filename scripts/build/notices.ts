import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { paths } from '../environment/paths.ts';

/** Vite writes one of these beside each bundle, with the packages that went into it. */
export const LICENSES_FILE = 'licenses.json';

interface License {
  name: string;
  version: string;
  identifier?: string;
  text?: string;
}

/** The style sheet imports these, and Vite lists only what scripts import. */
const IN_STYLES = ['tailwindcss', '@fontsource-variable/inter', '@fontsource-variable/geist-mono'];

function licenseOf(name: string): License {
  const read = (file: string) => readFileSync(join(paths.root, 'node_modules', name, file), 'utf8');
  const { version, license } = JSON.parse(read('package.json'));
  return { name, version, identifier: license, text: read('LICENSE') };
}

function noticeOf({ name, version, identifier = 'no licence stated', text }: License): string {
  return `## ${name} ${version} (${identifier})\n\n${text?.trim() ?? 'The package ships no licence text.'}`;
}

/** Gathers the licences of all that the package has bundled into one file. */
export function writeNotices(): void {
  const licenses = globSync(`*/${LICENSES_FILE}`, { cwd: paths.dist }).flatMap((file): License[] =>
    JSON.parse(readFileSync(join(paths.dist, file), 'utf8')),
  );
  const notices = [...new Set([...licenses, ...IN_STYLES.map(licenseOf)].map(noticeOf))].sort();
  const opening =
    '# Third-party notices\n\nThis package holds code and fonts from the following packages, under their own licences.';
  writeFileSync(join(paths.dist, 'THIRD-PARTY-NOTICES.md'), `${[opening, ...notices].join('\n\n')}\n`);
}
