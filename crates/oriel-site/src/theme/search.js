// The search page of an exported site.

const [MOST_WORDS, MOST_HITS] = [8, 50];

// How many pages match, and the best of them.
async function find(words) {
  if (!words.length) return [0, []];
  const index = await openIndex();
  const [asTitle, ...meanings] = await Promise.all([
    index.exactly(`=${words.join(" ")}`).then((terms) => Promise.all(terms.map(index.term))),
    ...words.map((word) => meaningOf(word, words.length, index)),
  ]);
  const ranked = rank(meanings, asTitle, index);
  const wanted = meanings.map((meaning) => new Set(meaning.flat().flatMap((term) => term.words)));
  const hits = await Promise.all(
    ranked.slice(0, MOST_HITS).map(async ({ score, part, isAboutIt }) => {
      const excerpt = await index.excerpt(part);
      return [score + (isPhraseIn(excerpt, wanted) ? AS_PHRASE : 0), hit(excerpt, isAboutIt, wanted)];
    }),
  );
  return [ranked.length, hits.sort(([a], [b]) => b - a).map(([, node]) => node)];
}

async function show(query, root) {
  const status = root.querySelector(".site-status");
  root.querySelector("input").value = query;
  status.textContent = "Searching…";
  try {
    const [total, hits] = await find(wordsOf(query).slice(0, MOST_WORDS));
    root.querySelector("ol").append(...hits);
    status.textContent = ["No page matches.", "1 page matches."][total] ?? `${total} pages match.`;
  } catch (error) {
    console.error(error);
    status.textContent = "The search index could not be loaded.";
  }
}

const query = (new URLSearchParams(location.search).get("q") ?? "").trim();
const root = document.querySelector(".site-search");
if (query && root) show(query, root);
