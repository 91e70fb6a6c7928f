// The plugins of a user's own project. A checkout has none. The build keeps this module apart, and `runnel start` and
// `runnel deploy` put another in its place, so that adding a plugin needs no build of the Worker.

/** By folder: a function that runs the plugin's code, and gives its default export. */
export const projectPlugins: Record<string, () => unknown> = {};

/** For code export: the plugins' source by path, and the versions of the packages that it may import. */
export const projectSources: Record<string, string> = {};
export const projectPackages: Record<string, string> = {};
