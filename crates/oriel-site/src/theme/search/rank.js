// Which pages have every word, and how good each is.

const [IN_TITLE, IN_HEADING, IS_TITLE, IN_ONE_PART, AS_PHRASE] = [1000, 300, 1000, 200, 500];
const UNUSED = { count: 0, inHeading: false, inTitle: false };

const and = (a, b) => ({
  count: a.count + b.count,
  inHeading: a.inHeading || b.inHeading,
  inTitle: a.inTitle || b.inTitle,
});

const scoreOf = ({ count, inHeading, inTitle }) =>
  (inTitle ? IN_TITLE : inHeading ? IN_HEADING : 0) + Math.round(100 * Math.log1p(count));

// How each part of the site uses some terms.
function tallies(terms, index) {
  const all = new Array(index.parts).fill(UNUSED);
  for (const { bytes } of terms) {
    for (const [part, use] of postings(bytes)) {
      all[part] = and(all[part], { count: use & 7, inHeading: (use & 8) > 0, inTitle: (use & 16) > 0 });
    }
  }
  return all;
}

// The first position whose pair of numbers is the greatest.
const bestOf = (pairs) =>
  pairs.reduce((best, [a, b], at) => ((a - pairs[best][0] || b - pairs[best][1]) > 0 ? at : best), 0);

function rankPage(start, end, words, titles) {
  let [score, isAboutIt] = [0, true];
  for (const word of words) {
    const [exact, loose] = word.map((it) => it.slice(start, end).reduce(and));
    const own = Math.max(scoreOf(exact), scoreOf(loose) >> 1);
    if (own === 0) return [];
    score += own;
    isAboutIt &&= exact.inTitle || loose.inTitle;
  }
  const worths = Array.from({ length: end - start }, (_, at) => {
    const all = words.map(([exact, loose]) => and(exact[start + at], loose[start + at]));
    return [all.filter((it) => it.count > 0).length, all.filter((it) => it.inHeading).length];
  });
  const best = bestOf(worths);
  if (isAboutIt || worths[best][0] === words.length) score += IN_ONE_PART;
  if (titles[start].inTitle) score += IS_TITLE;
  return [{ score, part: isAboutIt ? start : start + best, isAboutIt }];
}

function rank(meanings, asTitle, index) {
  const words = meanings.map((meaning) => meaning.map((terms) => tallies(terms, index)));
  const titles = tallies(asTitle, index);
  const starts = [...titles.keys()].filter(index.opensPage);
  return starts
    .flatMap((start, at) => rankPage(start, starts[at + 1] ?? index.parts, words, titles))
    .sort((a, b) => b.score - a.score);
}

