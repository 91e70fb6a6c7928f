// The pool wraps a class's prototype in one more Proxy for every Durable Object or request that it serves, so each
// test would be slower than the one before. This lets it wrap once.
const wrapped = new WeakSet();

globalThis.Proxy = new Proxy(Proxy, {
  construct(RealProxy, [target, handler]) {
    if (!String(handler.get).includes('getUnknownPrototypeKey')) return new RealProxy(target, handler);
    if (wrapped.has(target)) return target;
    const proxy = new RealProxy(target, handler);
    wrapped.add(proxy);
    return proxy;
  },
});
