// Search for an exported site. It ranks as the server does, in search.rs.
(async () => {
  const query = (new URLSearchParams(location.search).get("q") ?? "").trim();
  const root = document.querySelector(".site-search");
  if (!query || !root) return;
  const status = root.querySelector(".site-status");
  root.querySelector("input").value = query;
  status.textContent = "Searching…";

  // Lower case in which every character keeps its offset.
  const fold = (text) => text.replaceAll("İ", "I").toLowerCase().replaceAll("ς", "σ");
  const words = fold(query.normalize())
    .split(/\s+/)
    .map((word) => word.replace(/^["“”,?]+|["“”,?]+$/g, ""))
    .filter(Boolean)
    .slice(0, 8);

  const isLatin = (letter) => /[a-z0-9]/.test(letter ?? "");
  function matches(text, word) {
    const found = [];
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
      if (!isLatin(word[0]) || !isLatin(text[at - 1])) found.push(at);
    }
    return found;
  }
  const has = (text, word) => matches(text, word).length > 0;

  function score(page) {
    const title = fold(page.title);
    const text = fold(page.sections.map(([, , text]) => text).join(""));
    let sum = 0;
    for (const word of words) {
      const count = matches(text, word).length;
      if (has(title, word)) sum += 10;
      else if (count === 0) return 0;
      else if (page.sections.some(([, heading]) => has(fold(heading), word))) sum += 3;
      sum += Math.log1p(count);
    }
    const phrase = words.join(" ");
    const isQuoted = words.length > 1 && (has(title, phrase) || has(text, phrase));
    return sum + (title === phrase ? 10 : 0) + (isQuoted ? 5 : 0);
  }

  function bestSection(page) {
    const count = (text) => words.filter((word) => has(fold(text), word)).length;
    if (count(page.title) === words.length) {
      return ["", "", page.sections.map(([, , text]) => text).join("")];
    }
    const worth = ([, heading, text]) => count(text) * 10 + count(heading);
    return page.sections.reduce((best, next) => (worth(next) > worth(best) ? next : best));
  }

  function element(name, ...children) {
    const node = document.createElement(name);
    node.append(...children);
    return node;
  }

  function snippet(text) {
    const spans = (text) =>
      words
        .flatMap((word) => matches(fold(text), word).map((at) => [at, at + word.length]))
        .sort((a, b) => a[0] - b[0]);
    const first = spans(text)[0]?.[0] ?? 0;
    let start = Math.max(0, first - 60);
    if (start > 0) start += text.slice(start, first).search(/\s/) + 1;
    const shown = text.slice(start, start + 220);
    const node = element("p", start > 0 ? "…" : "");
    let done = 0;
    for (const [from, to] of spans(shown)) {
      if (from < done) continue;
      node.append(shown.slice(done, from), element("mark", shown.slice(from, to)));
      done = to;
    }
    node.append(shown.slice(done), start + 220 < text.length ? "…" : "");
    return node;
  }

  const index = new URL("oriel-search.json", document.currentScript.src);
  let pages;
  try {
    pages = await (await fetch(index)).json();
  } catch {
    status.textContent = "The search index could not be loaded.";
    return;
  }
  const ranked = pages
    .map((page) => [score(page), page])
    .filter(([score]) => score > 0)
    .sort((a, b) => b[0] - a[0]);
  status.textContent = ["No page matches.", "1 page matches."][ranked.length] ?? `${ranked.length} pages match.`;
  for (const [, page] of ranked.slice(0, 50)) {
    const [id, heading, text] = bestSection(page);
    const link = element("a", page.title, heading && ` › ${heading}`);
    link.href = page.url + (id && `#${encodeURIComponent(id)}`);
    root.querySelector("ol").append(element("li", element("h2", link), snippet(text)));
  }
})();
