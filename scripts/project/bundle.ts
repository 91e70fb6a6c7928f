import { isBuiltin } from 'node:module';
import { type BuildFailure, build, type Plugin } from 'esbuild';

export const SDK_SPECIFIER = 'runnel/plugin';

/** One plugin with the packages that it imports, as a CommonJS script, which can be run inside a function. */
export interface Bundle {
  code: string;
  sourceMap: string;
  /** What it leaves to the Worker: the SDK, and `node:` and `cloudflare:` modules. */
  externals: string[];
}

/** A fault in a plugin. Its message begins with the file and line, where they are known. */
export class PluginFault extends Error {}

const platformModules: Plugin = {
  name: 'platform-modules',
  setup(builder) {
    builder.onResolve({ filter: /^[^./]/ }, ({ path }) => {
      if (path === SDK_SPECIFIER || /^(node|cloudflare):/.test(path)) return { path, external: true };
      return isBuiltin(path) ? { path: `node:${path}`, external: true } : undefined;
    });
  },
};

function describeFailure({ errors, message }: BuildFailure): string {
  const lines = errors?.map(({ location, text }) =>
    location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : text,
  );
  return lines?.join('\n') ?? message;
}

/** `entry` is a path in the project, or a package. */
export async function bundlePlugin(project: string, entry: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: project,
    entryPoints: [entry],
    outfile: 'plugin.js',
    write: false,
    bundle: true,
    format: 'cjs',
    platform: 'neutral',
    target: 'es2024',
    conditions: ['workerd', 'worker', 'browser'],
    mainFields: ['module', 'main'],
    sourcemap: 'external',
    sourcesContent: false,
    metafile: true,
    logLevel: 'silent',
    plugins: [platformModules],
  }).catch((failure: BuildFailure) => {
    throw new PluginFault(describeFailure(failure));
  });
  const textOf = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
  const imports = metafile.outputs['plugin.js']?.imports ?? [];
  return { code: textOf('.js'), sourceMap: textOf('.map'), externals: [...new Set(imports.map(({ path }) => path))] };
}
