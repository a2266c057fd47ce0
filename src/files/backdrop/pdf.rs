//! A page of a PDF as a picture.
//!
//! hayro turns the page into SVG, and the renderer of our own plans makes that into pixels. That spares the build a
//! second rasteriser.

use super::picture;
use crate::files::reading::limits;
use crate::files::{FileError, read_bytes};
use crate::layout::Picture;
use hayro_svg::hayro_syntax::{LoadPdfError, Pdf};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg;
use std::path::Path;

/// As much as the window shows.
const LONGEST_SIDE: f32 = 4096.0;

pub struct Page {
    pub picture: Picture,
    /// Counted from 1.
    pub number: usize,
    pub of: usize,
    pub pixels_per_millimetre: f64,
}

pub fn is_pdf_path(path: &Path) -> bool {
    crate::files::extension(path) == "pdf"
}

pub fn open(path: &Path, number: usize) -> Result<Page, FileError> {
    page(read_bytes(path, limits::FILE_BYTES)?, number).map_err(|cause| FileError::new(path, cause))
}

pub fn page(bytes: Vec<u8>, number: usize) -> Result<Page, String> {
    const DAMAGED: &str = "this is not a PDF, or it is damaged";
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => "the PDF is locked; print it to a new PDF without a password",
        _ => DAMAGED,
    })?;
    let of = pdf.pages().len();
    let page = number.checked_sub(1).and_then(|index| pdf.pages().get(index));
    let page = page.ok_or_else(|| format!("there is no page {number}; the PDF has {of}"))?;
    let svg = hayro_svg::convert(page, &Default::default(), &Default::default(), &Default::default());
    let tree = usvg::Tree::from_str(&svg, &usvg::Options::default());
    let tree = tree.map_err(|error| format!("page {number} cannot be drawn ({error}); export it as a PNG"))?;
    let zoom = LONGEST_SIDE / tree.size().width().max(tree.size().height());
    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| (side * zoom).round() as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or(DAMAGED)?;
    pixmap.fill(Color::WHITE);
    resvg::render(&tree, Transform::from_scale(zoom, zoom), &mut pixmap.as_mut());
    let pixels_per_millimetre = f64::from(zoom) * 72.0 / 25.4;
    let png = pixmap.encode_png().map_err(|error| error.to_string())?;
    Ok(Page { picture: picture::from_bytes(png)?, number, of, pixels_per_millimetre })
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Two pages of 200 by 100 points. The second is turned a quarter, and its left half is black before that.
    pub const TWO_PAGES: &str = "%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R 4 0 R]/Count 2/MediaBox[0 0 200 100]>> endobj
3 0 obj <</Type/Page/Parent 2 0 R>> endobj
4 0 obj <</Type/Page/Parent 2 0 R/Rotate 90/Contents 5 0 R>> endobj
5 0 obj <</Length 16>> stream
0 0 100 100 re f
endstream endobj
trailer <</Root 1 0 R>>
%%EOF";

    #[test]
    fn the_chosen_page_is_drawn_the_right_way_up() {
        let second = page(TWO_PAGES.into(), 2).unwrap();
        let pixels = picture::pixels(&second.picture, 64).unwrap();
        assert_eq!((second.of, second.picture.pixels), (2, [2048, 4096]));
        assert_eq!([pixels[(16, 8)].0, pixels[(16, 56)].0], [[0, 0, 0, 255], [255; 4]]);
        assert_eq!(page(TWO_PAGES.into(), 3).err().unwrap(), "there is no page 3; the PDF has 2");
        assert!(page(b"%PDF-1.4 and no more".into(), 1).err().unwrap().contains("damaged"));
    }
}
