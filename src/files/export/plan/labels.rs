//! Names on the plan. A name that cannot be legible gives way to a number, which the table explains.

use super::symbols::body_fill;
use super::view::View;
use crate::files::export::svg::{Anchor, Color, INK, MUTED, Patch, Point, Svg, Type, WHITE};
use crate::files::export::wording::{LONGEST_NAME, area_tag, bare_size, is_ideograph};
use crate::files::reading::text::shortened;
use crate::layout::Length;
use crate::scene::{Ghost, Ground, Scene};

const LEADING: f64 = 1.18;
const SIZES: [f64; 4] = [2.5, 2.2, 2.0, 1.8];
/// Finding a free spot for an area's name looks at every body.
const MOST_NAMED_AREAS: usize = 200;

/// Names keep off what is `taken` already.
pub fn draw(svg: &mut Svg<'_>, view: &View<'_>, scene: &Scene, mut taken: Vec<Patch>) {
    for ground in scene.building.areas.iter().take(MOST_NAMED_AREAS) {
        name_area(svg, view, ground, &mut taken);
    }
    scene.ghosts.iter().for_each(|ghost| name_ghost(svg, view, ghost, &mut taken));
    let is_crossed = !scene.traffic.arrows.is_empty() || !scene.rules.is_empty() || !scene.annotations.is_empty();
    for machine in &scene.machines {
        let name = shortened(&machine.name, LONGEST_NAME);
        let size = bare_size(view.layout.unit, machine.body.size());
        let ground = is_crossed.then(|| body_fill(machine.tint));
        name_item(svg, view.patch(&machine.body), [&(machine.item + 1).to_string(), &name, &size], ground);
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
            svg.fill(Patch::around(at, if style.turned { [across, along] } else { [along, across] }), ground);
        }
        svg.text(at, &text, style);
        offset += style.size * LEADING;
    }
}

/// By its name or its number, wherever in it there is room.
fn name_ghost(svg: &mut Svg<'_>, view: &View<'_>, ghost: &Ghost, taken: &mut Vec<Patch>) {
    let (area, style) = (view.patch(&ghost.body), Type::new(1.9, MUTED).anchored(Anchor::Middle));
    let number = ghost.item + 1;
    for text in [format!("was {number} {}", shortened(&ghost.name, 30)), format!("was {number}")] {
        let size = [svg.width(&text, style) + 0.6, 2.4];
        let spots = [area.centre()].into_iter().chain(area.spots_round(size.map(|side| -side / 2.0 - 0.3)));
        let mut plates = spots.map(|at| Patch::around(at, size));
        if let Some(plate) =
            plates.find(|&it| area.grown(0.5).holds(it) && !taken.iter().any(|other| other.overlaps(it)))
        {
            svg.fill(plate, WHITE);
            svg.text(plate.centre(), &text, style);
            return taken.push(plate);
        }
    }
}

/// Inside the area, or else beside it, wherever it covers no body and no other name. At need only its tag is written.
fn name_area(svg: &mut Svg<'_>, view: &View<'_>, ground: &Ground, taken: &mut Vec<Patch>) {
    const HEIGHT: f64 = 2.8;
    let style = Type::new(2.0, INK).anchored(Anchor::Middle);
    let [area, bounds] = [ground.name_place(), view.extent].map(|rect| view.patch(&rect));
    let tag = area_tag(ground.kind, ground.index);
    let is_free = |plate: Patch| bounds.holds(plate) && !taken.iter().any(|other| other.overlaps(plate));
    let texts = [format!("{tag} {}", shortened(&ground.area.name, 40)), tag];
    // A column has its tag alone, and the table its name.
    let is_column = ground.look().is_solid() && ground.area.rect.size().iter().all(|&side| side <= Length::METRE);
    for text in texts.into_iter().skip(usize::from(is_column)).map(|name| ground.caption(name, view.layout.unit)) {
        let width = svg.width(&text, style) + 1.2;
        let level = |at: Point| (Patch::around(at, [width, HEIGHT]), false);
        let upright = (Patch::around(area.centre(), [HEIGHT, width]), true);
        let spots = |aside: f64| area.spots_round([width, HEIGHT].map(|side| aside * (side / 2.0 + 0.3))).map(level);
        let mut inside = [level(area.centre()), upright].into_iter().chain(spots(-1.0));
        let inside = inside.find(|&(plate, _)| area.holds(plate) && (ground.look().is_solid() || is_free(plate)));
        if let Some((plate, turned)) = inside.or_else(|| spots(1.0).into_iter().find(|&(plate, _)| is_free(plate))) {
            svg.fill(plate, WHITE);
            svg.text(plate.centre(), &text, Type { turned, ..style });
            return taken.push(plate);
        }
    }
}
