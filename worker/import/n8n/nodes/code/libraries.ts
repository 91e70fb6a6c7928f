// Small stand-ins for the libraries that n8n's Code node has. What they lack fails the step by name.

export const BUFFER = `const Buffer = {
  byteLength: (text) => new TextEncoder().encode(text).length,
  from: (text, from = 'utf8') => ({
    toString(to = 'utf8') {
      const encodings = [from, to].join(' ').toLowerCase().replaceAll('-', '');
      if (encodings === 'utf8 base64') return toBase64(text);
      if (encodings === 'utf8 base64url') return toBase64(text).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
      if (/^base64(url)? utf8$/.test(encodings)) return fromBase64(text);
      throw new Error(\`Buffer cannot turn \${from} into \${to} here\`);
    },
  }),
};`;

export const INTL = `const Intl = {
  NumberFormat: function (locale, options) {
    return { format: (number) => Number(number).toLocaleString(locale, options) };
  },
  DateTimeFormat: function (locale, options = {}) {
    const namesParts = Object.keys(options).some((key) => !/^(timeZone|hour12)$/.test(key));
    return { format: (time = Date.now()) => new Date(time)[namesParts ? 'toLocaleString' : 'toLocaleDateString'](locale, options) };
  },
};`;

export const dateTimeIn = (zone: string) => `const timeOf = (value, zone = ${JSON.stringify(zone)}) => {
  const iso = addTime(value, {}, zone);
  const format = (tokens) => formatDate(iso, tokens, zone);
  const shift = (sign) => (amount, unit) => {
    const units = Object.entries(unit ? { [unit]: amount } : typeof amount === 'number' ? { milliseconds: amount } : amount);
    return timeOf(addTime(iso, Object.fromEntries(units.map(([name, count]) => [name, sign * count])), zone), zone);
  };
  const [year, month, day, hour, minute, second, weekday] = format('y M d H m s c').split(' ').map(Number);
  const time = {
    year, month, day, hour, minute, second, weekday, zoneName: zone, isValid: true,
    toISO: () => iso, toJSON: () => iso, toString: () => iso, toISODate: () => iso.slice(0, 10), toFormat: format, format,
    toMillis: () => Date.parse(iso), valueOf: () => Date.parse(iso), toJSDate: () => new Date(iso),
    plus: shift(1), minus: shift(-1), setZone: (other) => timeOf(iso, other), toUTC: () => timeOf(iso, 'UTC'),
    startOf: (unit) => timeOf(startOf(iso, unit, zone), zone),
    endOf: (unit) => time.startOf(unit).plus({ [unit]: 1, milliseconds: -1 }),
  };
  return new Proxy(time, {
    get(_, key) {
      if (key in time || typeof key === 'symbol' || key === 'then') return time[key];
      throw new Error(\`A Luxon time has no "\${key}" here\`);
    },
  });
};
const DateTime = {
  now: () => timeOf(now()),
  fromISO: (text, options) => timeOf(text, options?.zone),
  fromJSDate: (date, options) => timeOf(date, options?.zone),
  fromMillis: (count, options) => timeOf(new Date(count), options?.zone),
  fromFormat: (text, tokens, { zone = ${JSON.stringify(zone)} } = {}) => timeOf(parseDate(text, tokens, zone), zone),
};
const $now = DateTime.now();
const $today = $now.startOf('day');`;
