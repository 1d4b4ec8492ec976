/** Keeps the results for the most recently used keys. */
export function remember<Key, Value>(compute: (key: Key) => Value, capacity: number): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.has(key) ? (known.get(key) as Value) : compute(key);
    known.delete(key);
    known.set(key, value);
    if (known.size > capacity) known.delete(known.keys().next().value as Key);
    return value;
  };
}
