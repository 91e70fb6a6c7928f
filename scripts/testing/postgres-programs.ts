import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';
/** Outside the checkout, which the user that runs the server may not be able to read. */
const CONDA_PREFIX = join(tmpdir(), 'runnel-conda-postgresql');

function findFolder(): string | undefined {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : [];
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    ...versions.map((version) => join(DEBIAN_VERSIONS, version, 'bin')),
    join(CONDA_PREFIX, 'bin'),
  ];
  return folders.find((folder) => ['initdb', 'postgres'].every((program) => existsSync(join(folder, program))));
}

const canUseApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
const installers = [
  ...(canUseApt ? ['apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq postgresql'] : []),
  `micromamba create -y -q -p "${CONDA_PREFIX}" -c conda-forge postgresql`,
];

/** The folder that holds PostgreSQL's `initdb` and `postgres`. A machine without them gets them installed. */
export function postgresPrograms(): string {
  for (const installer of installers) {
    if (findFolder()) break;
    console.log(`Installing PostgreSQL: ${installer}`);
    spawnSync(installer, { shell: true, stdio: ['ignore', 'ignore', 'inherit'] });
  }
  const folder = findFolder();
  if (!folder) throw new Error('The tests need PostgreSQL. Install it, and put the folder of its initdb on PATH');
  return folder;
}
