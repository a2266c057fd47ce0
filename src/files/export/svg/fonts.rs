//! The fonts of a drawing, and how wide text is in them.

use super::escaped;
use crate::assets;
use resvg::usvg::{self, fontdb};
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

pub const FAMILY: &str = "Inter, 'Helvetica Neue', Arial, sans-serif";

pub struct Fonts {
    options: usvg::Options<'static>,
    /// At size 1, by letter and boldness.
    widths: RefCell<HashMap<(char, bool), f64>>,
    missing: Vec<char>,
}

impl Fonts {
    /// The bundled fonts, and the system's only if some letter needs them.
    pub fn covering(letters: impl Iterator<Item = char>) -> Self {
        let mut options = usvg::Options::default();
        for font in [assets::INTER, assets::INTER_SEMIBOLD, assets::DEJAVU, assets::DROID_FALLBACK] {
            options.fontdb_mut().load_font_source(fontdb::Source::Binary(Arc::new(font)));
        }
        let mut fonts = Self { options, widths: RefCell::default(), missing: Vec::new() };
        let unusual: BTreeSet<char> = letters.filter(|c| !c.is_ascii() && !c.is_control()).collect();
        let mut missing: Vec<char> = unusual.into_iter().filter(|&c| !fonts.has(c)).collect();
        if !missing.is_empty() {
            fonts.options.fontdb_mut().load_system_fonts();
            missing.retain(|&c| !fonts.has(c));
        }
        Self { missing, ..fonts }
    }

    pub fn complaint(&self) -> Option<String> {
        let shown: String = self.missing.iter().take(12).collect();
        let more = match self.missing.len().saturating_sub(12) {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        (!shown.is_empty())
            .then(|| format!("No font on this computer has the letters {shown}{more}, which are drawn as boxes"))
    }

    pub fn parse(&self, svg: &str) -> Result<usvg::Tree, String> {
        usvg::Tree::from_str(svg, &self.options).map_err(|error| format!("the plan could not be drawn: {error}"))
    }

    /// Leaves out kerning, which only ever makes text a little narrower.
    pub fn width(&self, text: &str, size: f64, bold: bool) -> f64 {
        let mut widths = self.widths.borrow_mut();
        let measure = |text: String| self.set(&text, bold, |set| f64::from(set.bounding_box().width())).unwrap_or(0.0);
        // The bars keep a space from being dropped.
        let width = |c: char| (measure(format!("|{c}|")) - measure("||".to_owned())).max(0.0) / 100.0;
        size * text.chars().map(|c| *widths.entry((c, bold)).or_insert_with(|| width(c))).sum::<f64>()
    }

    fn has(&self, letter: char) -> bool {
        let all_found = |set: &usvg::Text| {
            set.layouted().iter().flat_map(|span| &span.positioned_glyphs).all(|glyph| glyph.id.0 != 0)
        };
        self.set(&format!("|{letter}"), false, all_found).unwrap_or(false)
    }

    fn set<T>(&self, text: &str, bold: bool, look: impl Fn(&usvg::Text) -> T) -> Option<T> {
        let text = escaped(text);
        let weight = if bold { 600 } else { 400 };
        let tree = self.parse(&format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text font-family="Inter" font-size="100" font-weight="{weight}">{text}</text></svg>"#
        ));
        match tree.ok()?.root().children().first()? {
            usvg::Node::Text(set) => Some(look(set)),
            _ => None,
        }
    }

    /// Breaks text into lines no wider than `width`: between words, or within a word that is too long.
    pub fn wrap(&self, text: &str, size: f64, bold: bool, width: f64) -> Vec<String> {
        let mut lines = Vec::new();
        let mut rest = text.trim();
        while !rest.is_empty() {
            let mut used = 0.0;
            let overflow = rest.char_indices().find(|&(at, c)| {
                used += self.width(c.encode_utf8(&mut [0; 4]), size, bold);
                at > 0 && used > width + 1e-6
            });
            let end = match overflow {
                None => rest.len(),
                Some((at, ' ')) => at,
                Some((at, _)) => rest[..at].rfind([' ', '-', '/']).map_or(at, |gap| gap + 1),
            };
            lines.push(rest[..end].trim_end().to_owned());
            rest = rest[end..].trim_start();
        }
        lines
    }
}
