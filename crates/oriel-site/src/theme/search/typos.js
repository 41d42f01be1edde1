// Words that are one slip apart: a letter added, dropped or replaced, or two swapped.

function isOneSlip(a, b) {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const agree = (skipA, skipB) => a.slice(same + skipA).join("") === b.slice(same + skipB).join("");
  const isSwapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return agree(1, 0) || agree(0, 1) || agree(1, 1) || (isSwapped && agree(2, 2));
}

function typoKeys(letters, length) {
  const half = (length - 1) >> 1;
  return [letters.slice(0, half), letters.slice(-half)].map((half) =>
    [...half.map((letter) => letter.codePointAt(0)), length].reduce(
      (hash, it) => Math.imul(hash ^ it, 0x01000193) >>> 0,
      0x811c9dc5,
    ),
  );
}

// The terms that a word may be a typo for, the commonest first.
async function corrections(word, index) {
  const letters = [...word];
  if (letters.length < 4 || /[\0-`{-\x7f]/.test(word)) return [];
  const keys = [-1, 0, 1].flatMap((more) => typoKeys(letters, letters.length + more));
  return (await Promise.all(keys.map(index.typos)))
    .flat()
    .filter(([it]) => isOneSlip(letters, [...it]))
    .sort(([, a, partsOfA], [, b, partsOfB]) => partsOfB - partsOfA || a - b)
    .map(([, term]) => term);
}

