import { expect, test } from 'vitest';
import { isPrivateHost } from './addresses.ts';

// Nothing here makes a request.

const words = (text) => text.trim().split(/\s+/);

const PRIVATE = words(`
  127.0.0.1 127.1 127.0.0.1. 2130706433 0x7f000001 0x7f.1 0177.0.0.1 017700000001 １２７.０.０.１ 127。0。0。1 %31%32%37.0.0.1
  0 0.0.0.0 10.1.2.3 172.16.0.1 172.31.255.255 192.168.0.1 169.254.169.254 100.64.0.1 100.100.100.200 192.0.0.192
  198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255
  ::1 [::1] [::] [0:0:0:0:0:0:0:1] [::ffff:127.0.0.1] [::ffff:a9fe:a9fe] [::127.0.0.1] [::ffff:0:7f00:1] [64:ff9b::7f00:1]
  [2002:7f00:1::] [2001::1] [fc00::1] [fd00:ec2::254] [fe80::1] fe80::1%eth0 [fec0::1] [ff02::1]
  localhost LOCALHOST localhost. ⓛocalhost a.localhost localhost.localdomain db metadata.google.internal printer.local a.home.arpa
  example.com@127.0.0.1 example.com/x 999.1.1.1
`);
const PUBLIC = words(`
  example.com example.com. localhost.example.com 127.0.0.1.example.com bücher.example.com 8.8.8.8 134744072 172.32.0.1
  100.128.0.1 169.255.0.1 [2606:4700::1111] 2606:4700::1111 [::ffff:8.8.8.8]
`);

test('every spelling of a private host is private', () => {
  expect(['', ...PRIVATE].filter((host) => !isPrivateHost(host))).toEqual([]);
});

test('public hosts are not', () => {
  expect(PUBLIC.filter(isPrivateHost)).toEqual([]);
});
