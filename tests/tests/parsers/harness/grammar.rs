//! Text that is nearly in some language.

use fastrand::Rng;

use super::Dice;

/// What trips any parser: characters of each width, odd spaces and line ends, and large numbers.
const COMMON: &str = " ¦ ¦\n¦\t¦\r\n¦\0¦a¦Z¦é¦概¦🙂¦İ¦e\u{301}¦\u{a0}¦\u{2028}¦\u{feff}¦\u{a0000}¦\
    0¦1¦-7¦65536¦9223372036854775807¦18446744073709551615¦99999999999999999999¦\"¦'¦\\";

/// The fragments of a language, in lists that are parted by `¦`.
#[derive(Clone, Copy)]
pub(crate) struct Grammar(pub(crate) &'static [&'static str]);

impl Grammar {
    pub(super) fn fragments(self) -> Vec<&'static str> {
        self.0.iter().flat_map(|list| list.split('¦')).collect()
    }

    /// About `usual` pieces: mostly fragments, some of them damaged, among text that suits no parser.
    pub(crate) fn text(self, dice: &mut Dice, usual: u64) -> String {
        let (own, common) = (self.fragments(), Self(&[COMMON]).fragments());
        let piece = |seed| {
            let mut rng = Rng::with_seed(seed);
            let [own, common] = [&own, &common].map(|all| all[rng.usize(..all.len())]);
            match rng.u8(..10) {
                0 => damaged(own, common, &mut rng),
                1 | 2 => common.to_owned(),
                _ => own.to_owned(),
            }
        };
        dice.seeds(usual).into_iter().map(piece).collect()
    }
}

fn damaged(fragment: &str, filler: &str, rng: &mut Rng) -> String {
    let cut = fragment.floor_char_boundary(rng.usize(..=fragment.len()));
    let (head, tail) = fragment.split_at(cut);
    match rng.u8(..6) {
        0 => head.to_owned(),
        1 => tail.to_owned(),
        2 => [head, filler, tail].concat(),
        3 => [head, &tail[tail.ceil_char_boundary(1)..]].concat(),
        4 => fragment.to_uppercase(),
        _ => fragment.repeat(rng.usize(2..6)),
    }
}

/// Without what no page keeps: NUL, carriage returns, and the character that stands for a shortcode.
pub(crate) fn printable(text: &str) -> String {
    text.replace(['\0', '\r', '\u{a0000}'], "")
}
