// The style sheet of the preview.
import { FONTS, themed, themedRules } from './styles';

/** Below this share of its size a picture cannot be read, so it scrolls instead. */
const SMALLEST_SCALE = 0.7;
/** The page's padding and scroll bar. */
const PAGE_MARGINS = 56;
const BORDER = '1px solid var(--vscode-contrastBorder, var(--vscode-panel-border, #d0d7de))';

export const PAGE_STYLE = `
.preview {
  color: ${themed('ink')}; font-family: var(--vscode-font-family, sans-serif); font-size: var(--vscode-font-size, 13px);
  line-height: 1.4; padding-bottom: 24px; overflow-wrap: anywhere;
}
.preview section + section { border-top: ${BORDER}; margin-top: 24px; }
.preview h1 { font-size: 1.35em; margin: 16px 0 2px; }
.preview h2 { font-size: 1.05em; margin: 20px 0 8px; }
.preview p, .preview ul { margin: 4px 0; padding: 0; list-style: none; }
.preview li { margin: 3px 0; padding-left: 19px; text-indent: -19px; }
.preview .remark { color: ${themed('muted')}; font-size: 0.92em; font-weight: normal; }
.preview .is-error { color: ${themed('error')}; font-weight: bold; }
.preview .is-warning { color: ${themed('warning')}; font-weight: bold; }
.preview .badge svg { vertical-align: -2px; margin-right: 4px; }
.preview table { border-collapse: collapse; margin: 10px 0 6px; }
.preview th, .preview td { border-bottom: ${BORDER}; padding: 3px 12px 3px 0; text-align: left; vertical-align: top; overflow-wrap: break-word; }
.preview .figure { white-space: nowrap; }
.preview .scroll { overflow-x: auto; }
.preview .picture { margin: 14px 0 6px; overflow-x: auto; }
.preview .picture svg, .preview .gauges svg { display: block; max-width: 100%; height: auto; }
.preview .gauges { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 4px 28px; }
.preview .halves { display: none; }
.preview svg { font-family: ${FONTS}; }
.preview [data-line] { cursor: pointer; }
.preview :is(tr, li)[data-line]:hover { background: var(--vscode-list-hoverBackground, #f0f0f0); }
.preview g[data-line]:hover > .target { fill: ${themed('accent')}; fill-opacity: 0.12; }
.preview g[data-line]:hover > .target ~ .paper { fill: none; }
.preview g[data-line]:not(:has(> .target)):hover > text { text-decoration: underline; }
.preview [data-line]:focus { outline: none; }
.preview [data-line]:focus-visible { outline: 1px solid var(--vscode-focusBorder, #0969da); }
${themedRules()}`;

export const smallestWidthRule = (id: string, width: number): string =>
  `#${id} svg { min-width: ${Math.round(width * SMALLEST_SCALE)}px; }`;

/** Where the whole waveform would be too small, `on` and `off` stand one below the other. */
export const halvesRule = (id: string, width: number): string =>
  `@media (max-width: ${Math.round(width * 0.85) + PAGE_MARGINS}px) { #${id} .whole { display: none; } #${id} .halves { display: block; } }`;
