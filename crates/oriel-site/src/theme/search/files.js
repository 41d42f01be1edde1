// Reads the index, each file at most once.

const FOLDER = new URL("oriel-index/", document.currentScript.src);

async function download(name, options) {
  const response = await fetch(new URL(name, FOLDER), options);
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  return response;
}

// By code point, as the index is sorted. JavaScript's own order differs beyond U+FFFF.
function isAfter(a, b) {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) > (b.codePointAt(at) ?? -1);
}

// A term's postings, as [part, use].
function* postings(bytes) {
  let [next, number, scale] = [0, 0, 1];
  for (const byte of bytes) {
    number += (byte & 127) * scale;
    scale *= 128;
    if (byte >= 128) continue;
    const part = next + Math.floor(number / 32);
    yield [part, number % 32];
    [next, number, scale] = [part + 1, 0, 1];
  }
}

async function readTerms(response) {
  const bytes = new Uint8Array(await response.arrayBuffer());
  let at = bytes.indexOf(10) + 1;
  const heads = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  return heads.map(([words, size]) => ({ words, bytes: bytes.subarray(at, (at += size)) }));
}

async function openIndex() {
  const contents = await (await download("contents.json", { cache: "no-cache" })).json();
  const files = new Map();
  function file(name, read = (response) => response.json()) {
    if (!files.has(name)) files.set(name, download(`${name}?${contents.version}`).then(read));
    return files.get(name);
  }

  let count = 0;
  const shards = contents.terms.map(([terms, size], number) => ({ number, size, start: count, end: (count += terms) }));
  const shardOf = (term) => shards.find((shard) => term < shard.end);

  // The entries, as [word, term], that start with a word, as far as so many shards hold them.
  async function startingWith(word, most) {
    const own = contents.words.findLastIndex((from) => !isAfter(from, word));
    const more = contents.words.slice(own + 1, own + most).filter((from) => from.startsWith(word));
    const read = await Promise.all([word, ...more].map((_, at) => file(`words/${own + at}.json`)));
    return read.flat().filter(([it]) => it.startsWith(word));
  }

  return {
    rules: contents.rules,
    parts: contents.parts,
    shardOf,
    startingWith,
    exactly: async (word) => (await startingWith(word, 1)).filter(([it]) => it === word).map(([, term]) => term),
    typos: (key) => file(`typos/${key % contents.buckets}.json`),
    excerpt: (part) => file(`parts/${part}.json`),
    opensPage: (part) => (parseInt(contents.openings[part >> 2], 16) >> (part & 3)) & 1,
    async term(term) {
      const { number, start } = shardOf(term);
      return (await file(`terms/${number}.bin`, readTerms))[term - start];
    },
  };
}

