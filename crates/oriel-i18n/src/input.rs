//! Numbers and days as a reader types them.

use chrono::NaiveDate;
use oriel_view::locale::Style;
use oriel_view::locale::hook::Parts;
use oriel_view::{Text, t};

use crate::formats::Formats;
use crate::marks;

/// The zeros of the digits that keyboards give whatever the page's language: Arabic, Persian,
/// Devanagari, Bengali and full-width.
const ZEROS: [char; 5] = ['\u{660}', '\u{6f0}', '\u{966}', '\u{9e6}', '\u{ff10}'];

/// How a language writes numbers and days, learnt from samples of each.
pub(crate) struct Habits {
    pub(crate) decimal: char,
    group: char,
    /// The length of the groups before the last: 2 in India.
    group_length: usize,
    zero: char,
    order: Order,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    DayFirst,
    MonthFirst,
    /// English with no region, whose readers do not agree.
    Either,
    /// The language puts the year first, so nothing says how to read it last.
    YearFirst,
}

impl Habits {
    pub(crate) fn of(tag: &str, formats: &Formats) -> Self {
        let sample = |number: &str| formats.number(&number.parse().ok()?, true);
        let mut habits = Self {
            decimal: '.',
            group: ',',
            group_length: 3,
            zero: sample("0")
                .and_then(|zero| zero.chars().next())
                .unwrap_or('0'),
            order: Order::Either,
        };
        let number = habits.in_ascii(&sample("1234567.5").unwrap_or_default());
        let is_separator = |c: &char| !c.is_ascii_digit();
        habits.group = number.chars().find(is_separator).unwrap_or(',');
        habits.decimal = number.chars().rfind(is_separator).unwrap_or('.');
        habits.group_length = number.split(habits.group).nth(1).map_or(3, str::len);

        let day = NaiveDate::from_ymd_opt(2033, 11, 22)
            .and_then(|day| formats.moment(day.into(), Parts::Day, Style::Short));
        let day = habits.in_ascii(&day.unwrap_or_default());
        habits.order = match ["22", "11", "33"].map(|part| day.find(part)) {
            _ if tag == "en" => Order::Either,
            [day, month, year] if year < day.min(month) => Order::YearFirst,
            [day, month, _] if day < month => Order::DayFirst,
            _ => Order::MonthFirst,
        };
        habits
    }

    fn in_ascii(&self, typed: &str) -> String {
        let digit = |c: char| {
            let mut values = (ZEROS.iter().chain([&self.zero]))
                .filter_map(|zero| u32::from(c).checked_sub(u32::from(*zero)));
            values.find_map(|value| char::from_digit(value, 10))
        };
        let plain = |c| match c {
            '\u{2212}' | '－' => '-',
            '．' => '.',
            '，' => ',',
            '／' => '/',
            '’' => '\'',
            '\u{66b}' => self.decimal,
            '\u{66c}' => self.group,
            _ if char::is_whitespace(c) => ' ',
            _ => digit(c).unwrap_or(c),
        };
        marks::without(typed.into())
            .trim()
            .chars()
            .map(plain)
            .collect()
    }

    pub(crate) fn number(&self, typed: &str) -> Result<Option<String>, Text> {
        let typed = self.in_ascii(typed);
        let digits = typed.strip_prefix(['-', '+']).unwrap_or(&typed);
        let sign = &typed[..typed.len() - digits.len()];
        // A number control sends a point in every language.
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let with_point = (is_digits(whole) && is_digits(fraction)).then_some(digits);
        match (self.own_number(digits), with_point) {
            (Some(own), Some(other)) if own != other => {
                let whole = format!("{sign}{own}");
                let fraction = typed.replace('.', &self.decimal.to_string());
                let english = format!("This can be read in two ways. Write {whole} or {fraction}.");
                let message = t("oriel-ambiguous").with("one", whole);
                Err(message.with("other", fraction).or(english))
            }
            (Some(own), _) => Ok(Some(format!("{sign}{own}"))),
            (None, Some(_)) => Ok(Some(typed)),
            (None, None) => Ok(None),
        }
    }

    fn own_number(&self, digits: &str) -> Option<String> {
        let (whole, fraction) = match digits.split_once(self.decimal) {
            Some((whole, fraction)) => (whole, Some(fraction)),
            None => (digits, None),
        };
        let groups: Vec<_> = whole.split([self.group, ' ']).collect();
        let is_grouped_well = match &groups[..] {
            [first, between @ .., last] => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && (between.iter()).all(|group| [3, self.group_length].contains(&group.len()))
                    && last.len() == 3
            }
            _ => true,
        };
        let is_sound = is_grouped_well && groups.iter().copied().chain(fraction).all(is_digits);
        is_sound.then(|| match fraction {
            Some(fraction) => format!("{}.{fraction}", groups.concat()),
            None => groups.concat(),
        })
    }

    pub(crate) fn day(&self, typed: &str) -> Result<Option<String>, Text> {
        let typed = self.in_ascii(typed);
        let separators = ['/', '.', '-', ' ', '年', '月', '日'];
        let parts: Vec<_> = (typed.split(separators).filter(|part| !part.is_empty())).collect();
        let read = |year: &str, month: &str, day: &str| {
            // A year of two digits would need a guess at its century.
            let year = Some(year).filter(|year| year.len() == 4)?;
            NaiveDate::from_ymd_opt(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?)
        };
        let [a, b, c] = parts[..] else {
            return Ok(None);
        };
        let day = match (self.order, read(c, b, a), read(c, a, b)) {
            _ if a.len() == 4 => read(a, b, c),
            (Order::DayFirst, day, _) | (Order::MonthFirst, _, day) => day,
            (_, Some(one), Some(other)) if one != other => {
                let english = format!("This can be read in two ways. Write {one} or {other}.");
                let message = t("oriel-ambiguous").with("one", one.to_string());
                return Err(message.with("other", other.to_string()).or(english));
            }
            (_, one, other) => one.or(other),
        };
        Ok(day.map(|day| day.to_string()))
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
