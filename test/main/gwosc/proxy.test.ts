import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { type AddressInfo, connect, type Server } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import tls from "node:tls";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { Connection } from "../../../main/gwosc/connection.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const folder = useScratchFolders()();
const SELF_SIGNED =
  "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=archive " +
  "-addext subjectAltName=IP:127.0.0.1";
const hasCertificate = spawnSync("openssl", SELF_SIGNED.split(" "), { cwd: folder }).status === 0;
const pem = (name: string) => readFileSync(join(folder, name), "utf8");

async function listening(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

/** An https archive, and a proxy that leads only there. */
async function archiveBehindProxy({ login = "", isTrusted = true } = {}) {
  tls.setDefaultCACertificates(isTrusted ? [pem("cert")] : []);
  const port = await listening(
    https.createServer({ key: pem("key"), cert: pem("cert") }, (_request, response) => response.end("strain")),
  );
  const tunnels: string[] = [];
  const proxy = http.createServer().on("connect", ({ url, headers }, client) => {
    if (login && headers["proxy-authorization"] !== `Basic ${btoa(login)}`)
      return void client.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    tunnels.push(url!);
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    pipeline(client, connect(port, "127.0.0.1"), client, () => {});
  });
  const ask = async () => {
    const connection = new Connection({ cacheFolder: folder, baseUrl: `https://127.0.0.1:${port}` });
    return connection.request(connection.api("runs"), {}, (response) => response.text());
  };
  return { archive: `127.0.0.1:${port}`, proxy: `127.0.0.1:${await listening(proxy)}`, tunnels, ask };
}

afterEach(() => void vi.unstubAllEnvs());

describe.runIf(hasCertificate && "setGlobalProxyFromEnv" in http)("a proxy (needs openssl and Node 24.14)", () => {
  it.for([
    ["HTTPS_PROXY", "http://"],
    ["https_proxy", ""],
  ])("is used when %s names it", async ([name, scheme]) => {
    const { archive, proxy, tunnels, ask } = await archiveBehindProxy();
    vi.stubEnv(name!, `${scheme}${proxy}`);
    expect([await ask(), tunnels]).toEqual(["strain", [archive]]);
  });

  it("is passed by for a host in NO_PROXY", async () => {
    const { proxy, tunnels, ask } = await archiveBehindProxy();
    vi.stubEnv("HTTPS_PROXY", proxy).stubEnv("NO_PROXY", ".example.org, 127.0.0.1");
    expect([await ask(), tunnels]).toEqual(["strain", []]);
  });

  it("gets its login, and a refusal names the proxy but not the password", async () => {
    const { proxy, ask } = await archiveBehindProxy({ login: "analyst:s@fe" });
    vi.stubEnv("HTTPS_PROXY", `http://analyst:s%40fe@${proxy}`);
    expect(await ask()).toBe("strain");
    vi.stubEnv("HTTPS_PROXY", `http://analyst:mistyped@${proxy}`);
    const message = await ask().catch(String);
    expect(message).toMatch(new RegExp(`wants a name and password.*the proxy ${proxy} `));
    expect(message).not.toContain("mistyped");
  });

  it("says how to trust a site's own certificate, and refuses a setting that is no http proxy", async () => {
    const { proxy, ask } = await archiveBehindProxy({ isTrusted: false });
    vi.stubEnv("HTTPS_PROXY", proxy);
    await expect(ask()).rejects.toThrow("NODE_EXTRA_CA_CERTS");
    vi.stubEnv("HTTPS_PROXY", `socks5://${proxy}`);
    await expect(ask()).rejects.toThrow("HTTPS_PROXY is not the address of an http(s) proxy");
  });
});
