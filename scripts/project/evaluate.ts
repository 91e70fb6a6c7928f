import { SourceMap } from 'node:module';
import { compileFunction } from 'node:vm';
import * as sdk from '../../plugins/_sdk/index.ts';
import { type Bundle, PluginFault, SDK_SPECIFIER } from './bundle.ts';

const FILE_NAME = 'runnel-plugin-bundle';

/** Stands for a module that only workerd has. Each of its exports is a class, so that a plugin can extend it. */
const workerdModule = () => Object.create(new Proxy({}, { get: () => class {} }));

function requireExternal(specifier: string): unknown {
  if (specifier === SDK_SPECIFIER) return sdk;
  return specifier.startsWith('node:') ? process.getBuiltinModule(specifier) : workerdModule();
}

/** Where an error was thrown: in the user's own code if that is on the stack, and else in a package's. */
function placeOf(error: unknown, sourceMap: string): string | undefined {
  const map = new SourceMap(JSON.parse(sourceMap));
  const frames = (error instanceof Error ? (error.stack ?? '') : '').matchAll(
    new RegExp(`${FILE_NAME}:(\\d+):(\\d+)`, 'g'),
  );
  const places = [...frames].flatMap(([, line, column]) => {
    const origin = map.findOrigin(Number(line), Number(column));
    return 'fileName' in origin ? `${origin.fileName}:${origin.lineNumber}:${origin.columnNumber}` : [];
  });
  return places.find((place) => !place.includes('node_modules/')) ?? places[0];
}

/** Runs a plugin's top-level code here, where a fault can be traced to its line, and gives its default export. */
export function evaluatePlugin({ code, sourceMap }: Bundle): unknown {
  const module = { exports: {} as { default?: unknown } };
  try {
    compileFunction(code, ['module', 'exports', 'require'], { filename: FILE_NAME })(
      module,
      module.exports,
      requireExternal,
    );
  } catch (error) {
    throw new PluginFault([placeOf(error, sourceMap) ?? [], sdk.messageOf(error)].flat().join(': '));
  }
  return module.exports.default;
}
