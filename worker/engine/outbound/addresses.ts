import ipaddr from 'ipaddr.js';

/** Endings that no public name has. */
const PRIVATE_NAME = /\.(localhost|localdomain|local|internal|intranet|lan|home|corp|private|arpa)$/;
/** All the IPv6 addresses that have been given out for the public internet. */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

/** The one spelling that a URL parser gives a host: `0x7f.1`, `2130706433` and `１２７.0.0.1` all become `127.0.0.1`. */
function canonicalHost(host: string): string | undefined {
  const bracketed = host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
  const url = URL.parse(`http://${bracketed}/`);
  const isHostAlone = url?.href === `http://${url?.hostname}/`;
  return isHostAlone ? url?.hostname.replace(/^\[|\]$|\.+$/g, '') : undefined;
}

/** Whether a host, by its spelling alone, is anywhere but on the public internet. What is no host at all counts too. */
export function isPrivateHost(host: string): boolean {
  const name = canonicalHost(host);
  if (!name) return true;
  // A name without a dot is looked up on the local network.
  if (!ipaddr.isValid(name)) return !name.includes('.') || PRIVATE_NAME.test(name);
  const address = ipaddr.process(name);
  return address.range() !== 'unicast' || (address.kind() === 'ipv6' && !address.match(GLOBAL_IPV6));
}
