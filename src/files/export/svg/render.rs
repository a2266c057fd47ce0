//! From the drawing's SVG to PDF pages and to pixels.

use super::fonts::Fonts;
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::Tree;

/// An SVG's size is read as pixels at this resolution.
const SVG_DPI: f32 = 96.0;
const PDF_DPI: f32 = 72.0;
const PNG_DPI: f32 = 200.0;

const NO_SIZE: &str = "the drawing has no size";

pub struct Raster {
    pub size: [usize; 2],
    pub rgba: Vec<u8>,
}

pub fn pdf(pages: &[String], title: &str, fonts: &Fonts) -> Result<Vec<u8>, String> {
    let mut document = krilla::Document::new();
    let creator = concat!("Elbowroom ", env!("CARGO_PKG_VERSION"));
    document.set_metadata(Metadata::new().title(title.to_owned()).creator(creator.to_owned()));
    for svg in pages {
        let tree = fonts.parse(svg)?;
        let [width, height] = [tree.size().width(), tree.size().height()].map(|side| side * PDF_DPI / SVG_DPI);
        let size = Size::from_wh(width, height).ok_or(NO_SIZE)?;
        let mut page = document.start_page_with(PageSettings::new(size));
        let mut surface = page.surface();
        surface.draw_svg(&tree, size, SvgSettings::default());
        surface.finish();
        page.finish();
    }
    document.finish().map_err(|error| format!("the PDF could not be made: {error}"))
}

pub fn png(svg: &str, fonts: &Fonts) -> Result<Vec<u8>, String> {
    /// A PNG's signature and header take this many bytes.
    const HEADER_END: usize = 33;
    /// The chunk that states 7874 pixels to the metre, with its checksum, so that the picture prints to scale.
    const RESOLUTION: &[u8] = b"\0\0\0\x09pHYs\0\0\x1E\xC2\0\0\x1E\xC2\x01\x6E\xD0\x75\x3E";
    let pixmap = pixmap(&fonts.parse(svg)?, PNG_DPI / SVG_DPI)?;
    let bytes = pixmap.encode_png().map_err(|error| format!("the PNG could not be made: {error}"))?;
    Ok([&bytes[..HEADER_END], RESOLUTION, &bytes[HEADER_END..]].concat())
}

pub fn raster(svg: &str, fonts: &Fonts, [width, height]: [f32; 2]) -> Result<Raster, String> {
    let tree = fonts.parse(svg)?;
    let pixmap = pixmap(&tree, (width / tree.size().width()).min(height / tree.size().height()))?;
    Ok(Raster { size: [pixmap.width(), pixmap.height()].map(|side| side as usize), rgba: pixmap.take() })
}

fn pixmap(tree: &Tree, zoom: f32) -> Result<Pixmap, String> {
    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| (side * zoom) as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or(NO_SIZE)?;
    resvg::render(tree, Transform::from_scale(zoom, zoom), &mut pixmap.as_mut());
    Ok(pixmap)
}
