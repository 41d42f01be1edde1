// Splits text into words, and gives each the spelling that it is found by.

const MARK = /[\p{M}\xad\u200c\u200d\u1160-\u11ff\uff9e\uff9f]/u.source;
const ALPHANUMERIC = `(?!${MARK})[\\p{Alphabetic}\\p{N}]`;
const UNSPACED =
  /[\u0e00-\u0eff\u1000-\u109f\u1100-\u115f\u1780-\u17ff\u3005-\u9fff\uac00-\ud7a3\uf900-\ufaff\uff66-\uff9d\u{20000}-\u{3ffff}]/u
    .source;
const EMOJI = "[\\u{1f300}-\\u{1faff}]";
const SIGN = `(?:${EMOJI}|(?=${UNSPACED})${ALPHANUMERIC})`;
const LETTER = `(?!${UNSPACED})${ALPHANUMERIC}`;
const UNIT = new RegExp(
  `(${SIGN}${MARK}*)|[A-Za-z](?:\\+\\+|#)|(?=${LETTER})(?:[0-9]\\.(?=[0-9])|${LETTER}|${MARK})+`,
  "gu",
);
const SIGNS = new RegExp(`^${SIGN}`, "u");
const ACCENTS = /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0640\u0670\xad\u200c\u200d\ufe00-\ufe0f]/g;
const RESPELT = { ß: "ss", æ: "ae", œ: "oe", þ: "th", ø: "o", ł: "l", đ: "d", ð: "d", ı: "i", ς: "σ" };

const length = (word) => [...word].length;

function fold(word) {
  const bare = word.normalize("NFKD").toLowerCase().replace(ACCENTS, "");
  const plain = bare.replace(/[ßæœþøłđðıς]/g, (letter) => RESPELT[letter]);
  return [...plain.normalize()].slice(0, 48).join("");
}

// Each word as [folded, start, end]. Where a script has no spaces, each two neighbours are a word.
function split(text, alsoSingle) {
  const units = [...text.matchAll(UNIT)];
  const words = [];
  const add = (start, end) => words.push([fold(text.slice(start, end)), start, end]);
  let isPaired = false;
  units.forEach((unit, at) => {
    const end = unit.index + unit[0].length;
    const next = units[at + 1];
    const hasPartner = Boolean(unit[1] && next?.[1]) && next.index === end;
    if (alsoSingle || !(isPaired || hasPartner)) add(unit.index, end);
    if (hasPartner) add(unit.index, end + next[0].length);
    isPaired = hasPartner;
  });
  return words;
}

const wordsOf = (text) => split(text, false).map(([word]) => word).filter(Boolean);

