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

// For a template of the site's own that brings no words.
const ENGLISH = {
  searching: "Searching…",
  failed: "The search index could not be loaded.",
  matches: [[0, "No page matches."], [1, "1 page matches."], [2, "2 pages match."]],
};

// The sentence for this count, or else that for another in the same plural form.
function sayMatches(total, samples, language) {
  const exact = samples.find(([count]) => count === total);
  if (exact) return exact[1];
  const rules = new Intl.PluralRules(language);
  const alike = samples.findLast(([count]) => rules.select(count) === rules.select(total));
  return (alike ?? samples.at(-1))[1].replace(/\p{Nd}+/u, (digits) =>
    /\d/.test(digits) ? total : total.toLocaleString(language),
  );
}

// `Intl` throws at a tag that is not well-formed.
function languageOf(node) {
  try {
    return Intl.getCanonicalLocales(node.closest("[lang]").lang)[0];
  } catch {
    return "en";
  }
}

async function show(query, root) {
  const status = root.querySelector(".site-status");
  root.querySelector("input").value = query;
  const words = status.dataset.words ? JSON.parse(status.dataset.words) : ENGLISH;
  status.textContent = words.searching;
  try {
    const [total, hits] = await find(wordsOf(query).slice(0, MOST_WORDS));
    root.querySelector("ol").append(...hits);
    status.textContent = sayMatches(total, words.matches, languageOf(root));
  } catch (error) {
    console.error(error);
    status.textContent = words.failed;
  }
}

const query = (new URLSearchParams(location.search).get("q") ?? "").trim();
const root = document.querySelector(".site-search");
if (query && root) show(query, root);
