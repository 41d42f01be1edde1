// Shows a page that matches. `wanted` has, for each word of the query, the words that answer it.

function element(name, ...children) {
  const node = document.createElement(name);
  node.append(...children);
  return node;
}

function isPhraseIn({ title, sections }, wanted) {
  const hasPhrase = (text) =>
    wordsOf(text).some((_, start, words) => wanted.every((set, at) => set.has(words[start + at])));
  return wanted.length > 1 && (hasPhrase(title) || sections.some(({ text }) => hasPhrase(text)));
}

function countIn(text, wanted) {
  const found = split(text, true);
  return wanted.filter((set) => found.some(([word]) => set.has(word))).length;
}

// Where the words are. Pairs of signs that overlap are one mark.
function marksIn(text, wanted) {
  const marks = [];
  for (const [word, start, end] of split(text, true)) {
    if (!wanted.some((set) => set.has(word))) continue;
    if (start < marks.at(-1)?.end) marks.at(-1).end = end;
    else marks.push({ start, end });
  }
  return marks;
}

function snippet(whole, marks, isCut) {
  const trimEnd = (text) => text.replace(/[ \n]+$/, "");
  const text = trimEnd(whole);
  const first = marks[0]?.start ?? 0;
  let start = first - [...text.slice(0, first)].slice(-60).join("").length;
  if (start > 0) start += text.slice(start, first).search(/[ \n]/) + 1;
  let end = start + [...text.slice(start)].slice(0, 220).join("").length;
  if (end < text.length) {
    const space = Math.max(text.lastIndexOf(" ", end - 1), text.lastIndexOf("\n", end - 1));
    if (space > first) end = space;
  }

  const node = element("p", start > 0 || isCut[0] ? "…" : "");
  let done = start;
  for (const mark of marks.filter((mark) => mark.start < end)) {
    node.append(text.slice(done, mark.start));
    done = Math.min(mark.end, end);
    node.append(element("mark", text.slice(mark.start, done)));
  }
  node.append(trimEnd(text.slice(done, end)), end < text.length || isCut[1] ? "…" : "");
  return node;
}

function hit({ title, url, sections, is_cut: isCut }, isAboutIt, wanted) {
  const worth = ({ text, heading }) => [countIn(text, wanted), countIn(heading, wanted)];
  const best = isAboutIt ? undefined : sections[bestOf(sections.map(worth))];
  const shown = best ? [best] : sections;
  const text = shown.map(({ text }) => text).join("");
  const link = element("a", title, best?.heading ? ` › ${best.heading}` : "");
  link.setAttribute("href", url + (best?.anchor ?? ""));
  const isCutHere = [isCut[0] && shown[0] === sections[0], isCut[1] && shown.at(-1) === sections.at(-1)];
  return element("li", element("h2", link), snippet(text, marksIn(text, wanted), isCutHere));
}

