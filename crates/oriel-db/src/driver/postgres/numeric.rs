//! `NUMERIC` in binary: four words, then digits in base 10,000. The words are the number of
//! digits, the power of the first, the sign, and the number of decimal places.

use std::fmt::Write;

use sqlx::{
    Encode, Postgres, Type,
    encode::IsNull,
    postgres::{PgArgumentBuffer, PgHasArrayType, PgTypeInfo, types::Oid},
};

use crate::BoxError;

const NEGATIVE: i16 = 0x4000;

/// A decimal as its digits.
pub(super) struct Numeric<'a>(pub(super) &'a str);

impl Type<Postgres> for Numeric<'_> {
    fn type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(1700))
    }
}

impl PgHasArrayType for Numeric<'_> {
    fn array_type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(1231))
    }
}

impl Encode<'_, Postgres> for Numeric<'_> {
    fn encode_by_ref(&self, buffer: &mut PgArgumentBuffer) -> Result<IsNull, BoxError> {
        let (sign, size) = (self.0.strip_prefix('-')).map_or((0, self.0), |size| (NEGATIVE, size));
        let (whole, fraction) = size.split_once('.').unwrap_or((size, ""));
        let (before, after) = (whole.len().div_ceil(4), fraction.len().div_ceil(4));
        let padded = format!("{whole:0>0$}{fraction:0<1$}", before * 4, after * 4);
        if whole.is_empty() || !padded.bytes().all(|digit| digit.is_ascii_digit()) {
            return Err("expected the digits of a decimal, as in -19.90".into());
        }
        let head = [
            i16::try_from(before + after)?,
            i16::try_from(before - 1)?,
            sign,
            i16::try_from(fraction.len())?,
        ];
        let digits = padded
            .as_bytes()
            .chunks(4)
            .map(|four| (four.iter()).fold(0, |sum, digit| sum * 10 + i16::from(digit - b'0')));
        buffer.extend(head.into_iter().chain(digits).flat_map(i16::to_be_bytes));
        Ok(IsNull::No)
    }
}

/// Spells it as PostgreSQL does.
pub(super) fn read(bytes: &[u8]) -> Result<String, BoxError> {
    let words = bytes.as_chunks().0.iter().copied().map(i16::from_be_bytes);
    let [_count, weight, sign, scale, ref digits @ ..] = words.collect::<Vec<_>>()[..] else {
        return Err("malformed NUMERIC".into());
    };
    let mut text = String::from(match sign {
        0 => "",
        NEGATIVE => "-",
        _ => return Err("the NUMERIC is not finite".into()),
    });
    let digit = |power: i16| {
        let index = usize::try_from(i32::from(weight) - i32::from(power)).ok();
        index.and_then(|index| digits.get(index)).unwrap_or(&0)
    };
    let first = weight.max(0);
    write!(text, "{}", digit(first))?;
    for power in (0..first).rev() {
        write!(text, "{:04}", digit(power))?;
    }
    if scale > 0 {
        text.push('.');
        let length = text.len() + usize::try_from(scale)?;
        for place in 1..=scale / 4 + 1 {
            write!(text, "{:04}", digit(-place))?;
        }
        text.truncate(length);
    }
    Ok(text)
}
