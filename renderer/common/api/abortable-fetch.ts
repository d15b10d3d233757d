/**
 * A fetch whose abort reaches the engine under Electron, which passes none on to `app://`. The shell's half is
 * main/hosts/electron/aborts.ts. Over HTTP the closed connection says it.
 */
export const abortableFetch: typeof fetch = async (address, init) => {
  const signal = init?.signal;
  if (!signal || location.protocol !== "app:") return fetch(address, init);
  const [name, headers] = [crypto.randomUUID(), new Headers(init.headers)];
  headers.set("Flyby-Request", name);
  const abort = () => void fetch(`/requests/${name}`, { method: "DELETE" }).catch(() => {});
  signal.addEventListener("abort", abort);
  try {
    return await fetch(address, { ...init, headers });
  } finally {
    signal.removeEventListener("abort", abort);
  }
};
