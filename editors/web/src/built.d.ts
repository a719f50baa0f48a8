// What `scripts/bundle.ts` puts into the page's script.

/** The text of each example, by its file's name. */
declare const EXAMPLE_TEXTS: Record<string, string>;
declare const WORKER_SCRIPT: string;
/** The analysis as WebAssembly, in gzip and then in Base64. */
declare const PACKED_ANALYSIS: string;
declare const LIVE_VIEW_STYLE: string;
