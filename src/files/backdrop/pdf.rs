//! A page of a PDF as a picture.

use super::picture;
use crate::files::cad::pdf::Survey;
use crate::files::reading::limits;
use crate::files::reading::text::counted;
use crate::files::{FileError, read_bytes};
use crate::layout::Picture;
use hayro::hayro_interpret::font::FontQuery;
use hayro::hayro_interpret::hayro_cmap::CMapName;
use hayro::hayro_interpret::{InterpreterSettings, InterpreterWarning};
use hayro::hayro_syntax::object::dict::keys::{ANNOTS, AP, USER_UNIT};
use hayro::hayro_syntax::object::{Array, Dict};
use hayro::hayro_syntax::{self, LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, Mutex};

/// As much as the window shows.
const LONGEST_SIDE: f32 = 4096.0;
/// A picture on the page is unpacked whole. This allows an A0 sheet at 400 dots an inch.
const MOST_PIXELS_INSIDE: usize = 250_000_000;
/// A line one pixel wide may come out as two of half its darkness. Each channel is raised to this power to make up for it.
const DARKENING: f32 = 2.2;

pub struct Page {
    pub picture: Picture,
    /// Counted from 1.
    pub number: usize,
    pub of: usize,
    pub pixels_per_millimetre: f64,
    /// What is not drawn.
    pub notes: Vec<String>,
}

/// A page that is being read.
pub struct Sheet<'a> {
    pub page: &'a hayro_syntax::page::Page<'a>,
    pub of: usize,
    warnings: Arc<Mutex<BTreeSet<&'static str>>>,
}

impl Sheet<'_> {
    pub fn with<T>(
        bytes: Vec<u8>,
        number: usize,
        read: impl FnOnce(&Sheet<'_>) -> Result<T, String>,
    ) -> Result<T, String> {
        let pdf = Pdf::new(bytes).map_err(|error| match error {
            LoadPdfError::Decryption(_) => "the PDF is locked; print it to a new PDF without a password",
            _ => "this is not a PDF, or it is damaged",
        })?;
        let of = pdf.pages().len();
        let page = number.checked_sub(1).and_then(|index| pdf.pages().get(index));
        let page = page.ok_or_else(|| format!("there is no page {number}; the PDF has {of}"))?;
        read(&Sheet { page, of, warnings: Arc::default() })
    }

    /// A large sheet may count in a multiple of points.
    pub fn millimetres_a_point(&self) -> f64 {
        let unit = self.page.raw().get::<f32>(USER_UNIT).filter(|unit| (1e-3..=1e5).contains(unit));
        f64::from(unit.unwrap_or(1.0)) * 25.4 / 72.0
    }

    pub fn millimetres(&self) -> kurbo::Size {
        let (width, height) = self.page.render_dimensions();
        kurbo::Size::new(width.into(), height.into()) * self.millimetres_a_point()
    }

    /// Annotations are left out: they are no part of the plan, and hayro shows hidden ones and misplaces scaled ones.
    pub fn settings(&self) -> InterpreterSettings {
        const LACKS_FONT: &str = "Some text is not drawn, since the PDF does not hold its font";
        let (warnings, usual) = (self.warnings.clone(), InterpreterSettings::default());
        let warn = move |warning: &'static str| _ = warnings.lock().map(|mut all| all.insert(warning));
        let (of_fonts, of_encodings, usual_fonts) = (warn.clone(), warn.clone(), usual.font_resolver.clone());
        InterpreterSettings {
            font_resolver: Arc::new(move |query| {
                if matches!(query, FontQuery::Fallback(font) if font.character_collection.is_some()) {
                    of_fonts(LACKS_FONT);
                }
                usual_fonts(query)
            }),
            cmap_resolver: Arc::new(move |name| {
                if !matches!(name, CMapName::IdentityH | CMapName::IdentityV) {
                    of_encodings(LACKS_FONT);
                }
                None
            }),
            warning_sink: Arc::new(move |warning| match warning {
                InterpreterWarning::UnsupportedFont => warn(LACKS_FONT),
                InterpreterWarning::ImageDecodeFailure => warn("A picture on the page could not be read"),
            }),
            render_annotations: false,
        }
    }

    /// Call it after the page has been drawn.
    pub fn notes(&self) -> Vec<String> {
        let annotations = self.page.raw().get::<Array<'_>>(ANNOTS);
        let count = annotations.map_or(0, |all| all.iter::<Dict<'_>>().filter(|it| it.contains_key(AP)).count());
        let warnings = self.warnings.lock().map(|all| all.clone()).unwrap_or_default();
        let left_out =
            (count > 0).then(|| format!("Not drawn: {}, such as comments and stamps", counted(count, "annotation")));
        warnings.into_iter().map(str::to_owned).chain(left_out).collect()
    }
}

pub fn is_pdf_path(path: &Path) -> bool {
    crate::files::extension(path) == "pdf"
}

pub fn open(path: &Path, number: usize) -> Result<Page, FileError> {
    page(read_bytes(path, limits::FILE_BYTES)?, number).map_err(|cause| FileError::new(path, cause))
}

pub fn page(bytes: Vec<u8>, number: usize) -> Result<Page, String> {
    Sheet::with(bytes, number, |sheet| {
        limits::count(Survey::of(sheet).most_pixels, MOST_PIXELS_INSIDE, "pixels in one picture on the page")?;
        let (width, height) = sheet.page.render_dimensions();
        let zoom = LONGEST_SIDE / width.max(height);
        let [width, height] = [width, height].map(|side| Some(((side * zoom).round() as u16).max(1)));
        let settings = hayro::RenderSettings { x_scale: zoom, y_scale: zoom, width, height, bg_color: WHITE };
        let pixmap = hayro::render(sheet.page, &Default::default(), &sheet.settings(), &settings);

        let darker: [u8; 256] =
            std::array::from_fn(|value| (255.0 * (value as f32 / 255.0).powf(DARKENING)).round() as u8);
        let pixels = pixmap.data_as_u8_slice().chunks_exact(4).flat_map(|pixel| &pixel[..3]);
        let (pixels, mut png) = (Vec::from_iter(pixels.map(|&value| darker[usize::from(value)])), Vec::new());
        PngEncoder::new_with_quality(&mut png, CompressionType::Default, FilterType::Up)
            .write_image(&pixels, pixmap.width().into(), pixmap.height().into(), ExtendedColorType::Rgb8)
            .map_err(|error| error.to_string())?;
        let pixels_per_millimetre = f64::from(zoom) / sheet.millimetres_a_point();
        Ok(Page {
            picture: picture::from_bytes(png)?,
            number,
            of: sheet.of,
            pixels_per_millimetre,
            notes: sheet.notes(),
        })
    })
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
