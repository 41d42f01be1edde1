// Reloads the page when `oriel dev` reports a change.
(async () => {
  const { seen, url } = document.currentScript.dataset;
  const pause = () => new Promise((resume) => setTimeout(resume, 250));

  // A browser opens only a few connections to one host, so a hidden tab lets go of its own.
  let waiting;
  document.addEventListener("visibilitychange", () => document.hidden && waiting?.abort());

  for (; ; await pause()) {
    if (document.hidden) continue;
    waiting = new AbortController();
    try {
      const response = await fetch(`${url}?seen=${seen}`, { signal: waiting.signal });
      if (response.ok && (await response.text()) !== seen) return location.reload();
    } catch {
      // The server is restarting.
    }
  }
})();
