// From a word of a query to the terms that it may mean.

const ALLOWANCE = 120000;
const MORE_WORD_SHARDS = 6;

// The terms of the longest stem that a rule leads to.
async function byRules(word, index) {
  const stems = index.rules
    .filter(([ending, , shortest]) => word.endsWith(ending) && length(word) - length(ending) >= shortest)
    .map(([ending, replacement]) => word.slice(0, -ending.length) + replacement)
    .filter((stem) => length(stem) >= 3)
    .sort((a, b) => length(b) - length(a));
  for (const stem of stems) {
    const terms = await index.exactly(stem);
    if (terms.length) return terms;
  }
  return [];
}

// Leaves out the loose terms whose shards would pass the allowance. One term always stays.
function afford(exact, wanted, allowance, index) {
  const [kept, shards] = [new Set(), new Set()];
  let spent = 0;
  for (const term of [...exact, ...wanted]) {
    const shard = index.shardOf(term);
    if (!shards.has(shard)) {
      if (kept.size >= Math.max(exact.length, 1) && spent + shard.size > allowance) continue;
      shards.add(shard);
      spent += shard.size;
    }
    kept.add(term);
  }
  return [exact, [...kept].slice(exact.length)];
}

// The word itself in any inflection; and longer words, or else those that it may be a typo for.
async function meaningOf(word, among, index) {
  let exact = await index.exactly(word);
  let loose = [];
  if (!SIGNS.test(word)) {
    if (!exact.length) exact = await byRules(word, index);
    const longer = await index.startingWith(word, 1 + Math.floor(MORE_WORD_SHARDS / among));
    loose = longer.sort(([a], [b]) => length(a) - length(b)).map(([, term]) => term);
    if (!exact.length && !loose.length) loose = await corrections(word, index);
  }
  const afforded = afford(exact, loose, Math.floor(ALLOWANCE / among), index);
  return Promise.all(afforded.map((terms) => Promise.all(terms.map(index.term))));
}

