// Runs in the page. React tells its developer tools of every commit, in production builds too, so the app needs no
// counters of its own.

interface HostElement {
  closest(selector: string): { dataset: { id: string } } | null;
}

interface Fiber {
  tag: number;
  flags: number;
  child: Fiber | null;
  sibling: Fiber | null;
  alternate: Fiber | null;
  stateNode: HostElement;
}

/** Makes `takeRendered()` give the ids of the canvas's nodes and edges in which anything rendered since its last call. */
export function installRenderProbe(): void {
  const [HOST_ELEMENT, PERFORMED_WORK] = [5, 1];
  const rendered = new Set<string>();

  function visit(fiber: Fiber): void {
    if (fiber.flags & PERFORMED_WORK) {
      let host: Fiber | null = fiber;
      while (host && host.tag !== HOST_ELEMENT) host = host.child;
      const element = host?.stateNode.closest('.react-flow__node, .react-flow__edge');
      if (element) rendered.add(element.dataset.id);
    }
    // React shares the children of a fiber under which nothing changed.
    if (fiber.child === fiber.alternate?.child) return;
    for (let child = fiber.child; child; child = child.sibling) visit(child);
  }

  Object.assign(globalThis, {
    __REACT_DEVTOOLS_GLOBAL_HOOK__: {
      supportsFiber: true,
      inject: () => 1,
      onCommitFiberRoot: (_renderer: number, root: { current: Fiber }) => visit(root.current),
    },
    takeRendered() {
      const ids = [...rendered].sort();
      rendered.clear();
      return ids;
    },
  });
}
