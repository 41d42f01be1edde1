use oriel_pod::Pod;

fn shown(bytes: &[u8]) -> oriel_view::Result<String> {
    let page = Pod::new().render(&Pod::decode("a.pod", bytes)?)?;
    Ok(page.html().as_str().to_owned())
}

#[test]
fn marks_line_ends_and_spaces_on_blank_lines_change_nothing() {
    let clean = "=head1 Thé\n\n=over\n\n=item *\n\nVert\n\n a\n b\n\n=back\n";
    let wide = format!("\u{feff}{clean}");
    for saved in [
        wide.clone().into_bytes(),
        wide.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace("\n\n", "\n \t\n").into_bytes(),
    ] {
        assert_eq!(shown(&saved).unwrap(), shown(clean.as_bytes()).unwrap());
    }
}

#[test]
fn a_file_is_in_the_encoding_that_it_names_or_else_western() {
    for (bytes, text) in [
        (&b"=encoding koi8-r\n\n\xfe\xc1\xca"[..], "Чай"),
        (b"=encoding shiftjis\n\n\x92\x83", "茶"),
        (b"=encoding latin1\n\nTh\xe9", "Thé"),
        (b"=pod\n\n\xa7\xb6 \xd7", "§¶ ×"),
    ] {
        assert_eq!(shown(bytes).unwrap(), format!("<p>{text}</p>\n"));
    }
    let refusal = shown(b"=encoding klingon\n\nTh\xe9")
        .unwrap_err()
        .to_string();
    assert!(
        refusal.starts_with("a.pod:3:3: the declared encoding `klingon`"),
        "{refusal}"
    );
}
