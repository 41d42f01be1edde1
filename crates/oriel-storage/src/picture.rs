//! Decoding, resizing and encoding, which all block.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Cursor;
use std::sync::Arc;

use bytes::Bytes;
use image::codecs::{jpeg::JpegEncoder, png::PngEncoder, webp::WebPEncoder};
use image::imageops::FilterType;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageEncoder, ImageError, ImageFormat, ImageReader};
use oriel_view::{Text, t};
use tokio::sync::{Mutex, OwnedMutexGuard};

use crate::Size;

const JPEG_QUALITY: u8 = 85;

/// Why an image is refused, as its field says it.
#[derive(Debug)]
pub(crate) enum Flaw {
    NoImage,
    Broken,
    Bytes(u64),
    Pixels(u64),
}

impl Flaw {
    pub(crate) fn message(&self) -> Text {
        match *self {
            Self::NoImage => t("oriel-image").or("Choose a JPEG, PNG, GIF or WebP image."),
            Self::Broken => {
                t("oriel-image-damaged").or("This image is damaged, and cannot be read.")
            }
            Self::Bytes(limit) => {
                let english = format!("Choose an image of at most {limit} bytes.");
                t("oriel-image-bytes").with("max", limit).or(english)
            }
            Self::Pixels(limit) => {
                let megapixels = limit as f64 / 1e6;
                let english = format!("Choose an image of at most {megapixels} megapixels.");
                t("oriel-image-pixels").with("max", megapixels).or(english)
            }
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message().untranslated())
    }
}

/// Bounds the images in memory at once. Each image always takes the same lane, so that nothing is
/// made of it twice.
pub(crate) struct Lanes(Vec<Arc<Mutex<()>>>);

pub(crate) struct Turn(Arc<OwnedMutexGuard<()>>);

impl Lanes {
    pub(crate) fn new(count: u8) -> Self {
        Self((0..count).map(|_| Arc::default()).collect())
    }

    pub(crate) async fn turn(&self, id: &str) -> Turn {
        let mut hasher = DefaultHasher::new();
        id.hash(&mut hasher);
        let lane = &self.0[hasher.finish() as usize % self.0.len()];
        Turn(Arc::new(Arc::clone(lane).lock_owned().await))
    }
}

impl Turn {
    /// Runs `work` on another thread, which keeps the turn even if the caller gives up.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Flaw> + Send + 'static,
    ) -> Result<T, Flaw> {
        let turn = Arc::clone(&self.0);
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            work()
        });
        // A decoder that panics has met a broken file.
        done.await.unwrap_or(Err(Flaw::Broken))
    }
}

/// An upright image, with nothing of its file but the colour profile.
pub(crate) struct Picture {
    image: DynamicImage,
    format: ImageFormat,
    profile: Option<Vec<u8>>,
}

pub(crate) fn format_of(start: &[u8]) -> Option<ImageFormat> {
    use ImageFormat::{Gif, Jpeg, Png, WebP};
    let format = image::guess_format(start).ok()?;
    matches!(format, Gif | Jpeg | Png | WebP).then_some(format)
}

pub(crate) fn decode(file: &[u8], most_pixels: u64) -> Result<Picture, Flaw> {
    let format = format_of(file).ok_or(Flaw::NoImage)?;
    let flaw = |error: ImageError| match error {
        ImageError::Limits(_) => Flaw::Pixels(most_pixels),
        _ => Flaw::Broken,
    };
    let reader = ImageReader::with_format(Cursor::new(file), format);
    let mut decoder = reader.into_decoder().map_err(flaw)?;
    let (width, height) = decoder.dimensions();
    match u64::from(width) * u64::from(height) {
        0 => return Err(Flaw::Broken),
        pixels if pixels > most_pixels => return Err(Flaw::Pixels(most_pixels)),
        _ if format == ImageFormat::Jpeg && !is_whole_jpeg(file) => return Err(Flaw::Broken),
        _ => {}
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    // Bytes 16 to 20 name a profile's colour space, and what is encoded is always RGB.
    let profile = decoder.icc_profile().ok().flatten();
    let profile = profile.filter(|profile| profile.get(16..20) == Some(b"RGB "));
    let image = DynamicImage::from_decoder(decoder).map_err(flaw)?;
    let mut image: DynamicImage = match image.has_alpha() {
        true => image.into_rgba8().into(),
        false => image.into_rgb8().into(),
    };
    image.apply_orientation(orientation);
    Ok(Picture {
        image,
        format,
        profile,
    })
}

/// The decoder fills in what a cut JPEG lacks. A whole one has an end marker after its first scan;
/// the segments before that are stepped over, since one may hold a thumbnail with its own.
fn is_whole_jpeg(file: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = file.get(2..).unwrap_or_default();
    loop {
        rest = match *rest {
            [0xff, START_OF_SCAN, ..] => return memchr::memmem::find(rest, b"\xff\xd9").is_some(),
            [0xff, 0xc0..=0xfe, high, low, ..] => {
                let length = usize::from(u16::from_be_bytes([high, low]));
                rest.get(2 + length..).unwrap_or_default()
            }
            [_, ..] => &rest[1..],
            [] => return false,
        };
    }
}

impl Picture {
    pub(crate) fn resize(mut self, size: Option<Size>) -> Self {
        let Some(size) = size else { return self };
        let own = (self.image.width(), self.image.height());
        let mut wanted = (u32::from(size.width), u32::from(size.height));
        if size.is_cropped {
            let (width, height) = scaled_into(wanted, own);
            let (left, top) = ((own.0 - width) / 2, (own.1 - height) / 2);
            self.image = self.image.crop_imm(left, top, width, height);
        } else if own.0 <= wanted.0 && own.1 <= wanted.1 {
            return self;
        } else {
            wanted = scaled_into(own, wanted);
        }
        // Averaging down to twice the size spares the better filter most of its time and memory.
        let width = self.image.width().min(2 * wanted.0);
        let rough = (self.image).thumbnail_exact(width, self.image.height().min(2 * wanted.1));
        self.image = rough.resize_exact(wanted.0, wanted.1, FilterType::CatmullRom);
        self
    }

    /// In the format that it came in, except that a GIF becomes a PNG, which needs no palette.
    pub(crate) fn encode(self) -> Result<Bytes, Flaw> {
        let mut file = Vec::new();
        match self.format {
            ImageFormat::Jpeg => self.write(JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY)),
            ImageFormat::WebP => self.write(WebPEncoder::new_lossless(&mut file)),
            _ => self.write(PngEncoder::new(&mut file)),
        }?;
        Ok(file.into())
    }

    fn write(self, mut encoder: impl ImageEncoder) -> Result<(), Flaw> {
        if let Some(profile) = self.profile {
            encoder.set_icc_profile(profile).map_err(|_| Flaw::Broken)?;
        }
        (self.image.write_with_encoder(encoder)).map_err(|_| Flaw::Broken)
    }
}

/// The largest size of this shape that is within the frame.
fn scaled_into(shape: (u32, u32), frame: (u32, u32)) -> (u32, u32) {
    let ratio = |of: u32, to: u32| f64::from(to) / f64::from(of);
    let scale = ratio(shape.0, frame.0).min(ratio(shape.1, frame.1));
    let scaled = |length: u32, most| ((f64::from(length) * scale).round() as u32).clamp(1, most);
    (scaled(shape.0, frame.0), scaled(shape.1, frame.1))
}
