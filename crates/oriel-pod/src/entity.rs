//! What may stand in `E<…>`.

/// The text for a name from HTML or perlpod, or for a number.
pub(crate) fn named(name: &str) -> Option<String> {
    let character = match name {
        "lt" => '<',
        "gt" => '>',
        "lchevron" => '«',
        "rchevron" => '»',
        _ if !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) => return None,
        _ => match number(name) {
            Some(number) => char::from_u32(number).filter(|&c| c != '\0')?,
            None => {
                let reference = format!("&{name};");
                let text = html_escape::decode_html_entities(&reference);
                return (text != reference).then(|| text.into_owned());
            }
        },
    };
    Some(character.into())
}

fn number(text: &str) -> Option<u32> {
    let unpadded = text.strip_prefix('0');
    let hexadecimal = unpadded.unwrap_or(text).strip_prefix(['x', 'X']);
    match (hexadecimal, unpadded) {
        (Some(digits), _) => u32::from_str_radix(digits, 16).ok(),
        (None, Some(digits)) => u32::from_str_radix(digits, 8).ok(),
        (None, None) => text.parse().ok(),
    }
}
