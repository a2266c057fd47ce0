//! A proposal's first pages: what it saves and costs, today beside the new plan, the moves, the rules and the assumptions.

use super::tables::Cursor;
use super::{Drawing, INSET, Page, field};
use crate::files::export::figures::Figures;
use crate::files::export::paper::Scale;
use crate::files::export::svg::{Color, INK, MUTED, Patch, Svg, Type};
use crate::layout::{Layout, Placement, Proposal, Report, Ways};
use crate::scene::{Colouring, Layer, Presentation, Scene};
use crate::stop::Stop;

/// Of the figures at the top, and of the title over each plan.
const HEAD_HEIGHT: f64 = 27.0;
const TITLE_HEIGHT: f64 = 5.0;
/// What is kept free below the plans, for the caveat.
const FOOT_HEIGHT: f64 = 7.0;
/// Of the width, for the three large figures.
const HEADLINE_SHARE: f64 = 0.56;

pub struct Summary {
    proposal: Proposal,
    /// Today's and the proposal's.
    scenes: [Scene; 2],
}

impl Summary {
    /// `None` unless the layout differs from a baseline.
    pub fn of(drawing: &Drawing<'_>) -> Option<Self> {
        let (layout, chosen) = (drawing.layout, &drawing.options.presentation);
        let proposal = Proposal::of(layout).filter(|proposal| !proposal.moves.is_empty())?;
        // These plans are small, and have one thing to show.
        let plain = [Layer::Walkway, Layer::Rules, Layer::Clearances, Layer::Ghosts, Layer::Notes];
        let colouring = if chosen.colouring == Colouring::Own { Colouring::Moved } else { chosen.colouring };
        let presentation = Presentation { hidden: chosen.hidden.iter().copied().chain(plain).collect(), colouring };
        let scene = |plan: &Layout, measure, other: &[Placement]| {
            let ways = Ways::traced(plan, measure, &Stop::default());
            Scene::of(plan, &Report::default(), &ways).presented(plan, other, &presentation)
        };
        let today = &proposal.today;
        let scenes = [
            scene(&today.layout, today.measure, &layout.placements()),
            scene(layout, layout.measure, &today.layout.placements()),
        ];
        Some(Self { proposal, scenes })
    }

    pub fn pages<'a>(&'a self, drawing: &Drawing<'a>) -> Vec<Page<'a>> {
        let size = drawing.options.paper.sizes()[0];
        let space = field(size).grown(-INSET);
        let figures = Figures { layout: drawing.layout, proposal: &self.proposal };
        let beside = HEADLINE_SHARE * space.width + 2.0 * INSET;
        let totals = Patch { left: space.left + beside, width: space.width - beside, ..space };
        let mut cursor = Cursor { pages: vec![Svg::new(drawing.fonts)], space: totals, y: space.top - 1.0 };
        cursor.table(&figures.totals());
        headlines(
            cursor.page(),
            Patch { width: HEADLINE_SHARE * space.width, height: HEAD_HEIGHT - 5.0, ..space },
            &figures,
        );

        let half = [space.width / 2.0, space.height - HEAD_HEIGHT - TITLE_HEIGHT - FOOT_HEIGHT];
        let fits = |&scale: &Scale| drawing.plan_size(scale).iter().zip(half).all(|(&side, most)| side <= most);
        let scale = Scale::usual(drawing.layout.unit).find(fits).unwrap_or(drawing.scale);
        let [width, height] = drawing.plan_size(scale);
        for (index, (title, scene)) in ["Today", "Proposal"].into_iter().zip(&self.scenes).enumerate() {
            cursor.space = Patch { left: space.left + half[0] * index as f64, ..space };
            cursor.y = space.top + HEAD_HEIGHT;
            cursor.title(title);
            let centre = [cursor.space.left + width / 2.0, cursor.y + height / 2.0 - 3.0];
            drawing.draw_plan(cursor.page(), centre, scene, scale);
        }
        cursor.space = space;
        cursor.y += height - 2.0;
        cursor.remark(&self.proposal.today.caveat().unwrap_or_default());
        cursor.y += 3.0;
        for table in [figures.moves(), figures.rules(&drawing.report), figures.assumptions()] {
            cursor.titled_table(&table);
        }
        Page::all(cursor.pages, size, (&self.scenes[1], scale))
    }
}

fn headlines(svg: &mut Svg<'_>, space: Patch, figures: &Figures<'_>) {
    let headlines = figures.headlines();
    let pitch = (space.width + INSET) / headlines.len() as f64;
    for (index, (title, figure)) in headlines.iter().enumerate() {
        let card = Patch { left: space.left + pitch * index as f64, width: pitch - INSET, ..space };
        let text = card.grown(-3.5);
        svg.fill(card, Color::hex(0xf1f4f8));
        svg.text_within([text.left, text.top + 1.8], title, Type::new(2.9, MUTED), text.width);
        svg.text_within([text.left, text.bottom() - 4.0], figure, Type::new(6.4, INK).bold(), text.width);
    }
}
