//! The signs of text that was read in the wrong encoding.
//!
//! A detector picks the likeliest of the encodings that it knows, however unlikely that is, and it
//! knows neither the Mac's nor those of DOS.

/// A character beyond ASCII, and its neighbours.
struct Spot<'a> {
    before: char,
    this: char,
    after: char,
    /// All that precedes it, and all that follows.
    head: &'a str,
    tail: &'a str,
}

fn spots(text: &str) -> impl Iterator<Item = Spot<'_>> {
    let beyond_ascii = text.char_indices().filter(|(_, this)| !this.is_ascii());
    beyond_ascii.map(|(at, this)| {
        let (head, tail) = (&text[..at], &text[at + this.len_utf8()..]);
        Spot {
            before: head.chars().next_back().unwrap_or(' '),
            this,
            after: tail.chars().next().unwrap_or(' '),
            head,
            tail,
        }
    })
}

/// How many characters stand where hardly any writer puts them, as in `GrŸ§e`.
pub(super) fn oddities(text: &str) -> usize {
    spots(text).filter(Spot::is_odd).count()
}

/// How many characters of text read as Windows-1252 could be right, but are as likely to be
/// another encoding's common letters: `schšn` for `schön`, `vevõ` for `vevő`.
pub(super) fn western_doubts(text: &str) -> usize {
    spots(text).filter(Spot::is_doubtful).count()
}

/// Whether it is Estonian, Icelandic or Faroese, where doubtful letters are at home.
pub(super) fn is_northern(text: &str) -> bool {
    let lower = text.to_lowercase();
    let letters = || lower.chars().filter(|&c| !c.is_ascii() && is_letter(c));
    let keeps_to = |alphabet: &str| {
        letters().filter(|&c| !alphabet.contains(c)).count() * 32 < letters().count()
    };
    // Misread, Hungarian has `õ` but no `ä`, and Croatian `ð` but no accents.
    let is_estonian = lower.contains('õ') && lower.contains('ä') && keeps_to("äöõüšž");
    is_estonian
        || lower.contains('ð')
            && lower.contains(['á', 'é', 'í', 'ó', 'ú'])
            && keeps_to("áéíóúýþæöðø")
}

fn is_letter(c: char) -> bool {
    (c.is_lowercase() || c.is_uppercase()) && !"ªºµƒ".contains(c)
}

impl Spot<'_> {
    fn is_odd(&self) -> bool {
        let (follows, leads) = (is_letter(self.before), is_letter(self.after));
        let is_in_latin_word = self.before.is_ascii_lowercase() && self.after.is_ascii_lowercase();
        match self.this {
            'ƒ' | 'ˆ' | '˜' | '¤' | '¨' | '¯' | '¸' | 'ˇ' | '˘' | '˛' | '˙' | '˝' => {
                true
            }
            this if is_letter(this) && this.is_uppercase() && self.before.is_lowercase() => true,
            // A letter of another script.
            this @ '\u{370}'.. if this.is_alphabetic() => is_in_latin_word,
            this if this.is_alphabetic() && !"ªº".contains(this) => false,
            '’' | '´' | '–' | '—' | '…' | '·' | '\u{a0}' | '\u{ad}' | '\u{300}'..='\u{36f}' => {
                false
            }
            '‚' | '„' | '‹' | '¿' | '¡' | '•' | '£' | '€' if follows => {
                self.after.is_lowercase() || self.this == '‚'
            }
            '‘' | '“' | '”' | '„' | '‚' | '«' | '»' | '‹' | '›' | '¿' | '¡' | '•' => {
                follows && leads
            }
            '®' | '™' | '©' | '°' | '²' | '³' | 'ª' | 'º' | '×' => {
                self.after.is_lowercase()
            }
            // East Asian punctuation needs no spaces.
            '\u{3000}'.. => is_in_latin_word,
            _ => follows || leads,
        }
    }

    fn is_doubtful(&self) -> bool {
        let (follows, leads) = (is_letter(self.before), is_letter(self.after));
        let is_vowel = |c| "aeiou".contains(c);
        let rest = || self.tail.split(|c| !is_letter(c)).next().unwrap_or("");
        let is_second = || !self.head.chars().nth_back(1).is_some_and(is_letter);
        match self.this {
            'Š' | 'š' | 'Ž' | 'ž' | 'Ÿ' | 'ð' | 'þ' | 'ý' | 'Ð' | 'Þ' | 'Ý' => true,
            'õ' => self.after != 'e',
            'ã' => !"oe".contains(self.after) && !"mçhlf".contains(self.before),
            'œ' => !"ui".contains(self.after),
            'û' => {
                leads && !"tlrcnm".contains(self.after) || !leads && !"dr".contains(self.before)
            }
            'ì' | 'ù' | 'Ì' | 'Ù' => leads,
            'ñ' => !"aeiouáéíóú".contains(self.after),
            'Ò' | 'Õ' | 'Ñ' | 'Û' => !follows,
            'Œ' => !"ui".contains(self.after.to_ascii_lowercase()),
            '³' => follows && self.before != 'm',
            '¿' | '¡' | '„' => follows,
            '¥' => {
                !self.before.is_ascii_digit()
                    && !self.tail.trim_start().starts_with(char::is_numeric)
            }
            '…' => !follows && self.after.is_lowercase(),
            '–' => is_vowel(self.before) && is_vowel(self.after),
            '—' => follows && (rest() == "n" || is_second() && !"aI".contains(self.before)),
            // An apostrophe comes before a vowel, or an English ending.
            '’' => {
                let endings = ["s", "t", "d", "m", "n", "ll", "re", "ve", "clock"];
                let is_consonant =
                    self.after.is_ascii_lowercase() && !"aeiouhy".contains(self.after);
                follows && is_consonant && !endings.contains(&rest())
            }
            'Ç' => !leads,
            'È' => !follows && leads,
            'Ê' => !leads && !"CU".contains(self.before),
            _ => false,
        }
    }
}
