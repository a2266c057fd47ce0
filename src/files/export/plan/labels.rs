//! Names on the plan. A name that cannot be legible gives way to a number, which the table explains.

use super::symbols::body_fill;
use super::view::View;
use crate::files::export::svg::{Anchor, Color, INK, Patch, Svg, Type, WHITE};
use crate::files::export::wording::{LONGEST_NAME, area_tag, bare_size, is_ideograph};
use crate::files::text::shortened;
use crate::layout::{AreaKind, Item};

const LEADING: f64 = 1.18;
const SIZES: [f64; 4] = [2.5, 2.2, 2.0, 1.8];
/// Finding a free spot for an area's name looks at every body.
const MOST_NAMED_AREAS: usize = 200;

/// Names keep off what is `taken` already.
pub fn draw(svg: &mut Svg<'_>, view: &View<'_>, mut taken: Vec<Patch>) {
    let layout = view.layout;
    let bodies = layout.items.iter().filter_map(Item::body).chain(layout.obstacles.iter().map(|area| area.rect));
    taken.extend(bodies.map(|rect| view.patch(&rect)));
    for (kind, index, area) in layout.all_areas().take(MOST_NAMED_AREAS) {
        let tag = area_tag(kind, index);
        let texts = [format!("{tag} {}", shortened(&area.name, 40)), tag];
        name_area(svg, kind, view.patch(&area.rect), &texts, &mut taken, view.patch(&view.extent));
    }
    for (number, item) in (1..).zip(&layout.items) {
        if let Some(body) = item.body() {
            let name = shortened(&item.name, LONGEST_NAME);
            let is_crossed = !layout.flows.is_empty() || !layout.distances.is_empty();
            let (size, ground) = (bare_size(layout.unit, body.size()), is_crossed.then(|| body_fill(item.tint())));
            name_item(svg, view.patch(&body), [&number.to_string(), &name, &size], ground);
        }
    }
}

/// The number, the name and the size, or as many of them as fit. A `ground` colour hides the lines behind them.
fn name_item(svg: &mut Svg<'_>, body: Patch, [number, name, size_text]: [&str; 3], ground: Option<Color>) {
    let room = body.grown(-(body.width.min(body.height) / 14.0).clamp(0.3, 0.9));
    let fitting = |size: f64, turned: bool, details: usize| {
        let (width, height) = if turned { (room.height, room.width) } else { (room.width, room.height) };
        let style = Type { turned, ..Type::new(size, INK).anchored(Anchor::Middle) };
        let is_unbroken = |word: &str| word.chars().any(is_ideograph) || svg.width(word, style) <= width;
        if height < size * 0.9
            || (details > 0 && !name.split_inclusive([' ', '-', '/']).map(str::trim).all(is_unbroken))
        {
            return None;
        }
        let mut lines = vec![(number.to_owned(), style.bold())];
        if details > 0 {
            lines.extend(svg.fonts.wrap(name, size, false, width).into_iter().map(|line| (line, style)));
        }
        if details > 1 {
            lines.push((
                size_text.to_owned(),
                Type { size: (size * 0.85).max(1.7), color: Color::hex(0x3e4a57), ..style },
            ));
        }
        let needed = lines.iter().map(|(_, style)| style.size * LEADING).sum::<f64>() - 0.25 * size;
        (needed <= height && lines.iter().all(|(text, style)| svg.width(text, *style) <= width)).then_some(lines)
    };
    let best = [2, 1, 0].into_iter().find_map(|details| {
        let sizes =
            |turned: bool| SIZES.into_iter().chain((details == 0).then_some(1.4)).map(move |size| (size, turned));
        let turned = sizes(true).filter(|_| details > 0 && body.height > body.width);
        sizes(false).chain(turned).find_map(|(size, turned)| fitting(size, turned, details))
    });
    let lines = best.unwrap_or_default();
    let mut offset = -lines.iter().map(|(_, style)| style.size * LEADING).sum::<f64>() / 2.0;
    for (text, style) in lines {
        let mut at = body.centre();
        at[usize::from(!style.turned)] += offset + style.size * LEADING / 2.0;
        if let Some(ground) = ground {
            let [along, across] = [svg.width(&text, style), style.size * 1.05];
            svg.fill(
                Patch::around(at, if style.turned { [across, along] } else { [along, across] }),
                ground.faded(0.9),
            );
        }
        svg.text(at, &text, style);
        offset += style.size * LEADING;
    }
}

/// Inside the area, or else beside it, wherever the first of `texts` that fits covers no body and no other name.
fn name_area(svg: &mut Svg<'_>, kind: AreaKind, area: Patch, texts: &[String], taken: &mut Vec<Patch>, bounds: Patch) {
    let style = Type::new(2.0, INK).anchored(Anchor::Middle);
    let [x, y] = area.centre();
    for text in texts {
        let (width, height) = (svg.width(text, style) + 1.2, 2.8);
        let is_free = |patch: Patch| bounds.holds(patch) && !taken.iter().any(|other| other.overlaps(patch));
        let inside = [false, true]
            .map(|turned| (Patch::around([x, y], if turned { [height, width] } else { [width, height] }), turned));
        let inside =
            inside.into_iter().find(|&(patch, _)| area.holds(patch) && (kind == AreaKind::Obstacle || is_free(patch)));
        let (aside, below) = ((area.width + width) / 2.0 + 0.3, (area.height + height) / 2.0 + 0.3);
        let beside = [[x, y + below], [x, y - below], [x + aside, y], [x - aside, y]]
            .map(|at| Patch::around(at, [width, height]));
        if let Some((patch, turned)) =
            inside.or_else(|| Some((beside.into_iter().find(|&patch| is_free(patch))?, false)))
        {
            svg.fill(patch, WHITE.faded(0.85));
            svg.text(patch.centre(), text, Type { turned, ..style });
            return taken.push(patch);
        }
    }
}
