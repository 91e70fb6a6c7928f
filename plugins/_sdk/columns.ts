/** A name for every column of a table, each different and none of them `reserved`. */
export function nameColumns(header: readonly string[], width: number, reserved: readonly string[] = []): string[] {
  const taken = new Set(reserved);
  return Array.from({ length: width }, (_, index) => {
    const base = header[index]?.replace(/\s+/g, ' ').trim() || `column_${index + 1}`;
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base}_${count}`;
    taken.add(name);
    return name;
  });
}
