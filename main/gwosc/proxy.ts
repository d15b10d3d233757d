import http from "node:http";
import { InputError } from "../../core/input-error.ts";

let applied: { settings: string; undo?: () => void } | undefined;

/** As curl reads them: the lower-case name first, and with no scheme a plain http proxy. */
function proxyCalled(name: string): URL | undefined {
  const text = (process.env[name.toLowerCase()] || process.env[name])?.trim();
  if (!text) return undefined;
  const url = URL.parse(text.includes("://") ? text : `http://${text}`);
  // The text is not repeated, as it may hold a password.
  if (!url || !/^https?:$/.test(url.protocol))
    throw new InputError(`${name} is not the address of an http(s) proxy, such as http://proxy.example.org:3128.`);
  return url;
}

/** Makes `fetch` heed HTTPS_PROXY, HTTP_PROXY and NO_PROXY, which by itself it does not. */
export function heedProxySettings(): void {
  const settings = {
    https_proxy: proxyCalled("HTTPS_PROXY")?.href,
    http_proxy: proxyCalled("HTTP_PROXY")?.href,
    no_proxy: process.env.no_proxy || process.env.NO_PROXY,
  };
  if (applied?.settings === JSON.stringify(settings)) return;
  applied?.undo?.();
  applied = { settings: JSON.stringify(settings), undo: http.setGlobalProxyFromEnv?.(settings) };
}

/** What to check when the address does not answer. */
export function adviceOnReaching(url: URL): string {
  const proxy = (url.protocol === "https:" && proxyCalled("HTTPS_PROXY")) || proxyCalled("HTTP_PROXY");
  if (!proxy) return "Check the network, and set HTTPS_PROXY if it has a proxy";
  if (!applied?.undo && process.env.NODE_USE_ENV_PROXY !== "1") {
    return (
      `Node ${process.versions.node} does not use the proxy ${proxy.host} unless NODE_USE_ENV_PROXY=1 is set ` +
      "(from 22.21 on): set that, or update to Node 24.14"
    );
  }
  return `Check the network, the proxy ${proxy.host} and NO_PROXY`;
}
