// Luxon prints a token that it does not know, and gives other libraries' tokens meanings of its own.
// Either way the result looks like a date, so the usual slips are refused.

const SLIPS: [found: RegExp, fix: string][] = [
  [/%[A-Za-z]/, 'Write yyyy-MM-dd for %Y-%m-%d, and HH:mm:ss for %H:%M:%S'],
  [/YY/, 'Write the year as yyyy and the day as dd, as in yyyy-MM-dd'],
  [
    /(?<![A-Za-z])Do(?![A-Za-z])|[My]\W{0,2}D|D\W{0,2}[My]/,
    'D is a whole date. Write the day as d or dd, as in yyyy-MM-dd',
  ],
  [/ddd/, 'Write the weekday as EEE or EEEE'],
  [/y[-/.]?m|^[^Hh]*(d[-/. ]?m|m[-/. ]?[dy])/, 'mm is the minutes. Write the month as MM, as in yyyy-MM-dd'],
  [/[Hh]:M/, 'MM is the month. Write the minutes as mm, as in HH:mm'],
  [/m:SS/, 'Write the seconds as ss, as in HH:mm:ss'],
  [/dT[Hh]/, "T is a whole time. Put it in quotes, as in yyyy-MM-dd'T'HH:mm"],
  [/[hms] ?A(?![A-Za-z])/, 'Write AM and PM as a, as in h:mm a'],
];

export function checkedFormat(format: string): string {
  if (typeof format !== 'string') throw new Error('The format must be text, such as yyyy-MM-dd');
  const tokens = format.replace(/'[^']*'/g, '___');
  const fix = SLIPS.find(([found]) => found.test(tokens))?.[1];
  if (fix) throw new Error(`"${format}" is not a format in Luxon's tokens. ${fix}`);
  return format;
}
