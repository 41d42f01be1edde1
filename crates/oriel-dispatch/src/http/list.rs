use actix_web::http::header::{HeaderMap, HeaderName};

/// The members of a header that is a list, over all its lines. A comma in quotes parts nothing.
pub(super) fn members<'a>(
    headers: &'a HeaderMap,
    name: &HeaderName,
) -> impl Iterator<Item = &'a [u8]> + use<'a> {
    let lines = headers.get_all(name).flat_map(|line| {
        let mut is_quoted = false;
        line.as_bytes().split(move |&byte| {
            is_quoted ^= byte == b'"';
            byte == b',' && !is_quoted
        })
    });
    lines
        .map(<[u8]>::trim_ascii)
        .filter(|member| !member.is_empty())
}

/// A member such as `gzip;q=0.5`, and its weight.
pub(super) fn weighted(member: &[u8]) -> Option<(&str, f32)> {
    let member = str::from_utf8(member).ok()?;
    let Some((name, parameter)) = member.split_once(';') else {
        return Some((member, 1.0));
    };
    let weight = parameter
        .trim()
        .strip_prefix(['q', 'Q'])?
        .strip_prefix('=')?;
    let weight = weight.parse().ok().filter(|weight: &f32| *weight >= 0.0)?;
    Some((name.trim(), weight))
}
