import type { Settings } from '../detect/settings.js';
import { escapeHtml, type PageParts, page } from './html.js';
import type { SectionLimits } from './replay-section.js';

const PAGE_LIMITS: SectionLimits = { buckets: 100_000, episodes: 5000 };
const LEAST_LIMITS: SectionLimits = { buckets: 1000, episodes: 200 };

/** The recordings share what one page can hold and stay quick. */
export function limitsFor(recordingCount: number): SectionLimits {
  return {
    buckets: Math.max(LEAST_LIMITS.buckets, Math.floor(PAGE_LIMITS.buckets / recordingCount)),
    episodes: Math.max(LEAST_LIMITS.episodes, Math.floor(PAGE_LIMITS.episodes / recordingCount)),
  };
}

/** The whole page, from the HTML of each recording's section and the built style and script of `web/report`. */
export function replayReport({ detector, preset }: Settings, sections: readonly string[], charts: PageParts): string {
  const body = `<h1>Wardline replay</h1>
<p class="muted">Detector: ${escapeHtml(detector)}. Preset: ${escapeHtml(preset)}. Times count from the first sample. Drag across a chart to zoom, or click an episode.</p>
<ul class="key">
<li><i class="emergency"></i>Emergency episode</li>
<li><i class="doubted"></i>Signal missing or doubted</li>
<li><i class="impossible"></i>Impossible reading, such as a monitor's zero (not drawn)</li>
</ul>
<noscript>The charts need JavaScript.</noscript>
${sections.join('\n')}`;
  return page('Wardline replay', body, charts);
}
