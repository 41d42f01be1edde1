use std::io::Cursor;
use std::{fs, thread};

use image::codecs::{jpeg::JpegEncoder, png::PngEncoder, webp::WebPEncoder};
use image::{GenericImageView, ImageEncoder, ImageFormat, Rgb, RgbImage};
use oriel_db::Dialect;

use crate::support::{Answer, Shop, assert_has, noise, until};

const FORMATS: [ImageFormat; 4] = [
    ImageFormat::Jpeg,
    ImageFormat::Png,
    ImageFormat::Gif,
    ImageFormat::WebP,
];

/// Red on the left, and blue on the right.
fn halves(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, _| match x < width / 2 {
        true => Rgb([255, 0, 0]),
        false => Rgb([0, 0, 255]),
    })
}

fn encoded(image: &RgbImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}

pub(crate) fn picture(width: u32, height: u32, format: ImageFormat) -> Vec<u8> {
    encoded(&halves(width, height), format)
}

pub(crate) fn measures(answer: Answer) -> (u32, u32) {
    let answer = answer.is(200);
    let format = image::guess_format(&answer.body).unwrap();
    assert_eq!(answer.header("Content-Type"), format.to_mime_type());
    image::load_from_memory(&answer.body).unwrap().dimensions()
}

#[test]
fn each_format_gets_its_named_sizes() {
    let shop = Shop::open();
    for format in FORMATS {
        shop.upload("photo", "a.txt", &picture(400, 50, format))
            .is(200);
        let photo = shop.photo();
        assert_eq!(photo.content_type(), format.to_mime_type());
        assert_eq!(measures(shop.get(photo.sized("thumb"))), (320, 40));
        assert_eq!(measures(shop.get(photo.sized("square"))), (16, 16));
        assert_eq!(measures(shop.get(photo.sized("large"))), (400, 50));
        shop.get(photo.sized("original")).is(404);
    }
    shop.upload("photo", "line.png", &picture(1, 5000, ImageFormat::Png))
        .is(200);
    assert_eq!(measures(shop.get(shop.photo().sized("thumb"))), (1, 320));
    assert_eq!(measures(shop.get(shop.photo().sized("square"))), (16, 16));
}

#[test]
fn a_size_is_made_once() {
    let shop = Shop::open();
    shop.upload("photo", "a.png", &picture(400, 50, ImageFormat::Png))
        .is(200);
    let [original] = &shop.on_disk()[..] else {
        panic!()
    };
    let path = shop.app.url(shop.photo().sized("thumb")).unwrap();
    let get = shop.fetcher();
    let made: Vec<_> = thread::scope(|scope| {
        let requests = [(); 4].map(|()| scope.spawn(|| get(&path).is(200).body));
        requests.map(|request| request.join().unwrap()).into()
    });
    fs::remove_file(original).unwrap();
    assert_eq!(shop.on_disk().len(), 1);
    assert!(made.iter().all(|body| *body == get(&path).is(200).body));
}

#[test]
fn every_link_gives_the_image_upright_and_without_its_location() {
    /// TIFF with two entries: turn a quarter clockwise, and where the GPS entries are.
    const EXIF: &[u8] = b"MM\0\x2a\0\0\0\x08\0\x02\
        \x01\x12\0\x03\0\0\0\x01\0\x06\0\0\x88\x25\0\x04\0\0\0\x01\0\0\0\x26\0\0\0\0\
        \0\x01\0\x1c\0\x07\0\0\0\x09\0\0\0\x38\0\0\0\0Greenwich";
    fn tag(mut encoder: impl ImageEncoder) {
        encoder.set_exif_metadata(EXIF.to_vec()).unwrap();
        halves(64, 32).write_with_encoder(encoder).unwrap();
    }
    let [mut jpeg, mut png, mut webp] = [const { Vec::new() }; 3];
    tag(JpegEncoder::new(&mut jpeg));
    tag(PngEncoder::new(&mut png));
    tag(WebPEncoder::new_lossless(&mut webp));

    let shop = Shop::open();
    let is_located = |file: &[u8]| memchr::memmem::find(file, b"Greenwich").is_some();
    for file in [jpeg, png, webp] {
        assert!(is_located(&file));
        shop.upload("photo", "a", &file).is(200);
        for link in [shop.photo().link(), shop.photo().sized("thumb")] {
            let sent = shop.get(link).is(200).body;
            assert!(!is_located(&sent));
            let image = image::load_from_memory(&sent).unwrap();
            assert_eq!(image.dimensions(), (32, 64));
            assert!(image.get_pixel(16, 4)[0] > 200, "red is at the top");
        }
    }
}

#[test]
fn a_broken_oversized_or_disguised_image_is_a_mistake_in_its_field() {
    let limits = [("ORIEL_STORAGE__IMAGE_BYTES", "50000")];
    let shop = Shop::with(Dialect::Sqlite, &limits);
    let mistake = |content: &[u8]| shop.upload("photo", "a.png", content).mistake("photo");

    for other in [
        &b""[..],
        b"<svg/>",
        b"<html>",
        b"%PDF-1.7",
        b"BM\0\0\0\0",
        &noise(200_000),
    ] {
        assert_eq!(mistake(other), "Choose a JPEG, PNG, GIF or WebP image.");
    }
    let busy = RgbImage::from_raw(48, 48, noise(48 * 48 * 3)).unwrap();
    for format in FORMATS {
        let file = encoded(&busy, format);
        for length in [16, file.len() / 2, file.len() * 9 / 10] {
            assert_has(mistake(&file[..length]), "damaged");
        }
    }
    assert_has(
        mistake(b"GIF89a\x02\0\x02\0\0\0\0<script>1</script>"),
        "damaged",
    );

    let mut vast = picture(2, 2, ImageFormat::Gif);
    vast[6..10].copy_from_slice(&[8000_u16.to_le_bytes(); 2].concat());
    assert_eq!(mistake(&vast), "Choose an image of at most 50 megapixels.");
    let heavy = [picture(2, 2, ImageFormat::Png), noise(200_000)].concat();
    assert_eq!(mistake(&heavy), "Choose an image of at most 50000 bytes.");

    let both = shop.post(
        "/save",
        &[("photo", Some("a"), b"text"), ("count", None, b"x")],
    );
    assert_has(both.text(), "Choose a JPEG");
    assert_eq!(both.mistake("count"), "Enter a whole number.");
    until("none is kept", || shop.on_disk().is_empty());
}
