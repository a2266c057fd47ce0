//! PNG and JPEG pictures, within the limits.

use crate::files::reading::limits;
use crate::files::{FileError, read_bytes};
use crate::layout::Picture;
use base64::prelude::{BASE64_STANDARD, Engine};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};
use std::io::Cursor;
use std::path::Path;

/// Decodes the picture once, so that a damaged one is refused here and never saved.
pub fn open(path: &Path) -> Result<Picture, FileError> {
    let bytes = read_bytes(path, limits::PICTURE_BYTES)?;
    let checked = from_bytes(bytes).and_then(|picture| pixels(&picture, 256).map(|_| picture));
    checked.map_err(|cause| FileError::new(path, cause))
}

/// Reads the header alone, so an oversized picture is refused before it takes any memory.
pub fn from_bytes(bytes: Vec<u8>) -> Result<Picture, String> {
    use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
    limits::size(bytes.len(), limits::PICTURE_BYTES, "the picture")?;
    let ((width, height), orientation) = decoder(&bytes).map(|(found, turn)| (found.dimensions(), turn))?;
    let count = (width as usize).saturating_mul(height as usize);
    if count == 0 || count > limits::PICTURE_PIXELS {
        let most = limits::PICTURE_PIXELS / 1_000_000;
        return Err(format!("the picture has {width} × {height} pixels; the limit is {most} million in all"));
    }
    let sideways = matches!(orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH);
    Ok(Picture { bytes: bytes.into(), pixels: if sideways { [height, width] } else { [width, height] } })
}

fn decoder(bytes: &[u8]) -> Result<(impl ImageDecoder + '_, Orientation), String> {
    let Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) = image::guess_format(bytes) else {
        return Err("this is not a PNG or JPEG picture".to_owned());
    };
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(damaged)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    Ok((decoder, orientation))
}

fn damaged(error: image::ImageError) -> String {
    format!("the picture is damaged: {}", error.to_string().trim())
}

/// The picture upright, shrunk until no side is over `longest_side`.
pub fn pixels(picture: &Picture, longest_side: u32) -> Result<RgbaImage, String> {
    let (decoder, orientation) = decoder(&picture.bytes)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    if image.width().max(image.height()) > longest_side {
        image = image.thumbnail(longest_side, longest_side);
    }
    image.apply_orientation(orientation);
    Ok(image.into_rgba8())
}

/// A picture's file as a `data:` URL.
pub fn to_url(bytes: &[u8]) -> String {
    let kind = if bytes.starts_with(b"\xFF\xD8") { "jpeg" } else { "png" };
    format!("data:image/{kind};base64,{}", BASE64_STANDARD.encode(bytes))
}

pub fn from_url(url: &str) -> Result<Picture, String> {
    let encoded = url.strip_prefix("data:image/").and_then(|rest| rest.split_once(";base64,"));
    let (_, encoded) = encoded.ok_or("expected a picture of the form data:image/png;base64,…")?;
    from_bytes(BASE64_STANDARD.decode(encoded).map_err(|error| format!("the picture is damaged: {error}"))?)
}

/// A white picture with a dark top-left quarter, which shows how it is turned.
#[cfg(test)]
pub fn example([width, height]: [u32; 2], format: ImageFormat) -> Vec<u8> {
    let shade = |x, y| image::Rgb([if x < width / 2 && y < height / 2 { 0u8 } else { 255 }; 3]);
    let mut bytes = Cursor::new(Vec::new());
    image::RgbImage::from_fn(width, height, shade).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_photo_taken_sideways_is_turned_upright() {
        let plain = example([64, 32], ImageFormat::Jpeg);
        let turn_right = b"\xFF\xE1\0\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
        let picture = from_bytes([&plain[..2], turn_right, &plain[2..]].concat()).unwrap();
        let upright = pixels(&picture, 32).unwrap();
        assert_eq!((picture.pixels, upright.dimensions()), ([32, 64], (16, 32)));
        assert!(upright[(14, 2)][0] < 50 && upright[(2, 2)][0] > 200);
    }

    #[test]
    fn a_small_file_that_claims_a_huge_picture_is_refused_by_its_header() {
        let mut bytes = example([8, 8], ImageFormat::Jpeg);
        let frame = bytes.windows(2).position(|marker| marker == b"\xFF\xC0").unwrap();
        bytes[frame + 5..frame + 9].copy_from_slice(&[0x27, 0x10, 0x27, 0x10]);
        assert!(from_bytes(bytes).unwrap_err().contains("10000 × 10000 pixels; the limit is 64 million"));
    }
}
