import { type Content, html } from "./markup.ts";

/** A page that needs no other file. Its policy would stop a script or a request even if one got in. */
export function page(title: string, body: Content): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>
body { max-width: 1100px; margin: 32px auto; padding: 0 20px; background: #fff; color: #1a2029;
  font: 14px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
h1 { font-size: 24px; }
h2 { margin-top: 36px; padding-bottom: 4px; border-bottom: 1px solid #a3acb7; font-size: 18px; }
h3 { margin: 24px 0 6px; font-size: 15px; }
h2, h3 { break-after: avoid; }
table { width: 100%; margin: 10px 0; border-collapse: collapse; font-size: 13px; }
th, td { padding: 3px 8px; border-bottom: 1px solid #dde1e6; text-align: left; vertical-align: top; white-space: nowrap; }
th, dt, small { color: #56616f; font-weight: 500; }
.numeric { text-align: right; }
.text, dd { white-space: pre-wrap; overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: 190px 1fr; gap: 2px 16px; }
dd { margin: 0; }
article dl { grid-template-columns: 170px 1fr; }
.warning { padding: 8px 12px; border-left: 4px solid #875400; background: #fbf3e2; }
.plots { display: grid; grid-template-columns: 1fr 1fr; gap: 12px; }
figure { margin: 0; }
figure svg { width: 100%; height: auto; }
figcaption { color: #56616f; font-size: 12px; text-align: center; }
pre { padding: 8px 12px; background: #f2f4f6; white-space: pre-wrap; overflow-wrap: anywhere; }
.answer { font-size: 18px; }
article, .plots, tr { break-inside: avoid; }
@media print { body { margin: 0; font-size: 11px; } table { font-size: 9px; } th, td { padding: 2px 4px; } }
</style>
</head>
<body><main>
<h1>${title}</h1>
${body}
</main></body>
</html>
`.text;
}
