use std::io::Cursor;

use image::{ImageFormat, Rgb, RgbImage};

use crate::failure::OrFail;

/// A PNG image of this size, to [attach](crate::Form::attach) to a form.
#[track_caller]
pub fn png(width: u32, height: u32) -> Vec<u8> {
    let picture = RgbImage::from_fn(width, height, |x, y| Rgb([x as u8, y as u8, 128]));
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, ImageFormat::Png).or_fail();
    file.into_inner()
}
