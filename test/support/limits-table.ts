import { DANGERS, LIMIT_NAMES, LIMITS } from '../../lib/detect/corroborated/limits.js';
import { parseSettings } from '../../lib/detect/settings.js';

function rowsOf(preset: string, more) {
  const { limits } = parseSettings({ preset });
  return LIMIT_NAMES.map((name) => {
    const { limit, priority, doubted, alone, confirmed, supported } = limits[name];
    const { measure, side } = DANGERS[LIMITS[name].danger];
    const delays = [doubted, alone, confirmed, supported].map((seconds) => seconds ?? '–');
    const passed = limit === null ? 'off' : `${side === 'low' ? '≤' : '≥'} ${limit}`;
    return `| \`${name}\` | ${measure} ${passed} | ${priority} | ${delays.join(' | ')} | ${more(name, limits[name])} |`;
  });
}

const excusable = (_, limit) => (limit.excusable === null ? '–' : limit.excusable || '');
const inHospital = rowsOf('hospital', excusable);

/** The limits as the rows of the tables in docs/detection.md: all of them, and those that `home` changes. */
export const limitRows = rowsOf('hospital', (name) => LIMITS[name].source);
export const homeRows = rowsOf('home', excusable).filter((row) => !inHospital.includes(row));
