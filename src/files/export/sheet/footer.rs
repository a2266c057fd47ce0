//! The title block: what the plan shows, its legend and its scale.

use super::legend;
use crate::files::export::options::Options;
use crate::files::export::paper::{Scale, round_step};
use crate::files::export::svg::{Anchor, INK, MUTED, Patch, Pen, RED, Svg, Type, WHITE};
use crate::files::export::wording::{LONGEST_NAME, bare};
use crate::files::reading::text::{counted, shortened};
use crate::layout::{Layout, Length, Report, Unit};
use crate::scene::Scene;

pub const HEIGHT: f64 = 21.0;
/// The scale takes this much; the title and the legend under it have the rest.
const SCALE_WIDTH: f64 = 60.0;
const TITLE_HEIGHT: f64 = 11.6;
const INSET: f64 = 4.0;
const TEXT: Type = Type::new(2.4, INK);

pub struct Footer<'a> {
    pub layout: &'a Layout,
    pub options: &'a Options,
    pub report: &'a Report,
}

impl Footer<'_> {
    /// `sheet` is the page and the number of pages; a picture has neither.
    pub fn draw(&self, svg: &mut Svg<'_>, frame: Patch, sheet: Option<[usize; 2]>, plan: Option<(&Scene, Scale)>) {
        let top = frame.bottom() - HEIGHT;
        let pen = Pen::solid(INK, 0.2);
        let block = |left: f64, width: f64| Patch::new([left + INSET, top], [width - 2.0 * INSET, HEIGHT]);
        let scale_at = frame.right() - SCALE_WIDTH;
        let main = block(frame.left, scale_at - frame.left);
        let corner = block(scale_at, SCALE_WIDTH);
        svg.layer("title-block", |svg| {
            svg.rectangle(frame, None, Pen::solid(INK, 0.3));
            svg.lines([[[frame.left, top], [frame.right(), top]]], pen);
            self.title(svg, main);
            let small = Type::new(2.1, MUTED);
            let y = top + 17.5;
            if let Some([page, pages]) = sheet {
                svg.text([corner.right(), y], &format!("Sheet {page} of {pages}"), small.anchored(Anchor::End));
            }
            if let Some((scene, scale)) = plan {
                let below = Patch { top: top + TITLE_HEIGHT, height: HEIGHT - TITLE_HEIGHT, ..main };
                svg.lines([[[scale_at, top], [scale_at, frame.bottom()]]], pen);
                svg.lines([[[frame.left, below.top], [scale_at, below.top]]], Pen::solid(INK, 0.1));
                legend::draw(svg, self.layout, scene, below);
                scale_bar(svg, self.layout.unit, scale, corner);
                let paper = sheet.map_or(String::new(), |_| format!(" on {}", self.options.paper.title()));
                svg.text([corner.left, y], &format!("Print at 100%{paper}"), small);
            }
        });
    }

    fn title(&self, svg: &mut Svg<'_>, block: Patch) {
        let layout = self.layout;
        let unit = self.layout.unit;
        let room = match layout.room.height {
            Some(height) => format!("Room {}", unit.format_size([layout.room.width, height])),
            None => format!("Open strip {} wide", unit.format(layout.room.width)),
        };
        let measure = match self.report.cost {
            Some(cost) if !layout.flows.is_empty() => layout.transport_in_period(cost),
            _ => format!("{} used", unit.format(layout.height())),
        };
        let facts = format!("{room} · {} · {measure}", counted(layout.items.len(), "item"));
        let alarmed = Type { color: RED, ..TEXT.bold() };
        let (verdict, style) = match self.report.violations.len() {
            0 => ("No violations".to_owned(), TEXT),
            count if self.report.truncated => (format!("At least {count} open violations"), alarmed),
            count => (counted(count, "open violation"), alarmed),
        };
        let title = shortened(&self.options.title, LONGEST_NAME);
        let [author, revision, date] = self.options.byline.each_ref().map(|text| shortened(text.trim(), 40));
        let revision = if revision.is_empty() { revision } else { format!("Rev. {revision}") };
        let byline = [author, revision, date].into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" · ");
        svg.text([block.right(), block.top + 4.2], &byline, TEXT.anchored(Anchor::End));
        let width = block.width - svg.width(&byline, TEXT) - INSET;
        svg.text_within([block.left, block.top + 4.0], &title, Type::new(4.2, INK).bold(), width.max(20.0));
        let y = block.top + 8.9;
        svg.text_within([block.left, y], &facts, TEXT, block.width - svg.width(&verdict, style) - INSET);
        svg.text([block.right(), y], &verdict, style.anchored(Anchor::End));
    }
}

fn scale_bar(svg: &mut Svg<'_>, unit: Unit, scale: Scale, block: Patch) {
    let title = format!("Scale {}", scale.text(unit));
    svg.text_within([block.left, block.top + 4.4], &title, Type::new(3.1, INK).bold(), block.width);
    let step = round_step(unit, Length::from_metres(scale.0 * 8.0 / 1000.0));
    let width = scale.on_paper(step);
    let style = Type::new(2.1, INK).anchored(Anchor::Middle);
    let count = ((block.width - 4.0) / width).min(5.0) as i128;
    for index in 0..=count {
        let x = block.left + width * index as f64;
        if index < count {
            let fill = if index % 2 == 0 { INK } else { WHITE };
            svg.rectangle(Patch::new([x, block.top + 8.2], [width, 1.6]), Some(fill), Pen::solid(INK, 0.15));
        }
        let text = if index == count { unit.format(step * index) } else { bare(unit, step * index) };
        if index == 0 || index == count || svg.width(&unit.format(step * count), style) < width {
            svg.text([x, block.top + 12.2], &text, style);
        }
    }
}
