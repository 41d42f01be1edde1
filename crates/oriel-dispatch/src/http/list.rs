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
