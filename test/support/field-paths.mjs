/** Every field of a JSON value with its type, such as `alarms[].taken.by: string`. */
export function fieldPaths(value) {
  return [...new Set(pathsIn(value, ''))].sort();
}

function pathsIn(value, path) {
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => pathsIn(item, `${path}[]`))];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => pathsIn(item, path ? `${path}.${key}` : key));
}
