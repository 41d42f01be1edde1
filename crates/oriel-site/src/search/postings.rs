//! Which parts of the site hold a term, in a byte or so for each.
//!
//! A posting is a LEB128 number: how many parts are skipped, then the five bits of its [`Use`].

/// How one part uses a term.
#[derive(Clone, Copy, Default)]
pub(super) struct Use(u8);

impl Use {
    pub(super) const IN_TEXT: Self = Self(1);
    pub(super) const IN_HEADING: Self = Self(8);
    pub(super) const IN_TITLE: Self = Self(16);
    const COUNT: u8 = 7;
    const BITS: u32 = 5;
    const ALL: u8 = (1 << Self::BITS) - 1;

    pub(super) fn and(self, other: Self) -> Self {
        let count = (self.count() + other.count()).min(Self::COUNT);
        Self((self.0 | other.0) & !Self::COUNT | count)
    }

    /// How often the text has it, up to seven.
    pub(super) fn count(self) -> u8 {
        self.0 & Self::COUNT
    }

    pub(super) fn is(self, place: Self) -> bool {
        self.0 & place.0 != 0
    }
}

#[derive(Default)]
pub(super) struct Postings {
    bytes: Vec<u8>,
    len: usize,
    /// The part after the last one, and where the last one's posting starts.
    next_part: usize,
    last_at: usize,
}

impl Postings {
    /// Parts come in order, and the last may come again.
    pub(super) fn add(&mut self, part: usize, used: Use) {
        let Some(skipped) = part.checked_sub(self.next_part) else {
            let byte = &mut self.bytes[self.last_at];
            *byte = *byte & !Use::ALL | Use(*byte & Use::ALL).and(used).0;
            return;
        };
        (self.next_part, self.last_at) = (part + 1, self.bytes.len());
        self.len += 1;
        let mut number = skipped << Use::BITS | usize::from(used.0);
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, Use)> {
        let numbers = self.bytes.split_inclusive(|byte| *byte < 0x80);
        numbers.scan(0, |next_part, bytes| {
            let number = (bytes.iter()).rfold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7f));
            let part = *next_part + (number >> Use::BITS);
            *next_part = part + 1;
            Some((part, Use(number as u8 & Use::ALL)))
        })
    }

    /// How many parts there are.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}
