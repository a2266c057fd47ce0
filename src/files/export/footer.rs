//! The title block: what the plan shows, its legend and its scale.

use super::labels::{LONGEST_NAME, bare};
use super::paper::round_step;
use super::plan;
use super::sheet::Drawing;
use super::svg::{Anchor, INK, MUTED, Patch, Pen, RED, Svg, Type, WHITE};
use crate::files::text::{counted, shortened};
use crate::layout::{Length, Y};

pub const HEIGHT: f64 = 21.0;
/// The legend and the scale each take this much; the title has the rest.
const BLOCK: f64 = 60.0;
const INSET: f64 = 4.0;
const TEXT: Type = Type::new(2.4, INK);

/// `sheet` is the page and the number of pages; a picture has neither.
pub fn draw(svg: &mut Svg<'_>, drawing: &Drawing<'_>, frame: Patch, sheet: Option<[usize; 2]>) {
    let (top, pen) = (frame.bottom() - HEIGHT, Pen::solid(INK, 0.2));
    let block = |left: f64, width: f64| Patch::new([left + INSET, top], [width - 2.0 * INSET, HEIGHT]);
    let [legend_at, scale_at] = [2.0, 1.0].map(|blocks| frame.right() - blocks * BLOCK);
    let has_plan = sheet.is_none_or(|[page, _]| page == 1);
    svg.layer("title-block", |svg| {
        svg.rectangle(frame, None, Pen::solid(INK, 0.3));
        svg.lines([[[frame.left, top], [frame.right(), top]]], pen);
        title(svg, drawing, block(frame.left, legend_at - frame.left));
        let corner = block(scale_at, BLOCK);
        if has_plan {
            svg.lines([legend_at, scale_at].map(|x| [[x, top], [x, frame.bottom()]]), pen);
            legend(svg, drawing, block(legend_at, BLOCK));
            scale_bar(svg, drawing, corner);
        }
        let (small, y) = (Type::new(2.1, MUTED), top + 17.5);
        if let Some([page, pages]) = sheet {
            svg.text([corner.right(), y], &format!("Sheet {page} of {pages}"), small.anchored(Anchor::End));
        }
        if has_plan {
            let paper = sheet.map_or(String::new(), |_| format!(" on {}", drawing.options.paper.title()));
            svg.text([corner.left, y], &format!("Print at 100%{paper}"), small);
        }
    });
}

fn title(svg: &mut Svg<'_>, drawing: &Drawing<'_>, block: Patch) {
    let (layout, unit) = (drawing.layout, drawing.layout.unit);
    let room = match layout.room.height {
        Some(height) => format!("Room {}", unit.format_size([layout.room.width, height])),
        None => format!("Open strip {} wide", unit.format(layout.room.width)),
    };
    let facts = format!("{room} · {} · {} used", counted(layout.items.len(), "item"), unit.format(layout.height()));
    let (verdict, style) = match drawing.report.violations.len() {
        0 => ("No violations: every clearance is free".to_owned(), TEXT),
        count if drawing.report.truncated => {
            (format!("At least {count} open violations"), Type { color: RED, ..TEXT.bold() })
        }
        count => (counted(count, "open violation"), Type { color: RED, ..TEXT.bold() }),
    };
    let title = shortened(&drawing.options.title, LONGEST_NAME);
    for (y, text, style) in [(5.8, &title, Type::new(4.6, INK).bold()), (12.2, &facts, TEXT), (16.6, &verdict, style)] {
        svg.text_within([block.left, block.top + y], text, style, block.width);
    }
}

/// Explains only what is on the plan.
fn legend(svg: &mut Svg<'_>, drawing: &Drawing<'_>, block: Patch) {
    type Swatch<'a> = &'a dyn Fn(&mut Svg<'_>, Patch);
    let layout = drawing.layout;
    let tint = layout.items.first().map_or([128; 3], |item| item.tint());
    let used = layout.height();
    let height_line = |svg: &mut Svg<'_>, patch: Patch| {
        svg.lines([[patch.left, patch.right()].map(|x| [x, patch.centre()[Y]])], plan::HEIGHT_LINE);
    };
    let entries: [(bool, &str, Swatch<'_>); 6] = [
        (true, "Machine", &|svg, patch| plan::body(svg, patch, tint)),
        (layout.items.iter().any(|it| it.body() != it.envelope()), "Clearance", &|svg, patch| {
            plan::clearance(svg, patch, tint, true)
        }),
        (!layout.obstacles.is_empty(), "Obstacle", &plan::obstacle),
        (!layout.zones.is_empty(), "Zone, kept clear", &|svg, patch| plan::zone(svg, patch, true)),
        (used.is_positive() && layout.room.height != Some(used), "Height used", &height_line),
        (drawing.listed().iter().any(|finding| !finding.areas.is_empty()), "Violation", &plan::violation),
    ];
    for (index, (_, text, swatch)) in entries.into_iter().filter(|entry| entry.0).enumerate() {
        let (x, y) = (block.left + 24.0 * (index / 3) as f64, block.top + 5.0 + 5.5 * (index % 3) as f64);
        swatch(svg, Patch::new([x, y - 1.7], [6.5, 3.4]));
        svg.text([x + 8.2, y], text, TEXT);
    }
}

fn scale_bar(svg: &mut Svg<'_>, drawing: &Drawing<'_>, block: Patch) {
    let (unit, scale) = (drawing.layout.unit, drawing.scale());
    let title = format!("Scale {}", scale.text(unit));
    svg.text_within([block.left, block.top + 4.4], &title, Type::new(3.1, INK).bold(), block.width);
    let step = round_step(unit, Length::from_metres(scale.0 * 8.0 / 1000.0));
    let (width, style) = (scale.on_paper(step), Type::new(2.1, INK).anchored(Anchor::Middle));
    let count = ((block.width - 2.0) / width).min(5.0) as i128;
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
