//! Where the plan, the lists and the title block go on the paper.

mod footer;
mod legend;
mod lists;
mod proposal;
mod tables;

pub use tables::tables_as_pdf;

use super::options::Options;
use super::paper::{Paper, Scale};
use super::plan::underlay::Underlay;
use super::plan::view::View;
use super::plan::{self, GUTTERS};
use super::svg::{Fonts, Patch, Point, Svg};
use crate::layout::{AXES, Layout, Rect, Report, check};
use crate::scene::{self, Scene, Traffic};
use footer::Footer;
use lists::Lists;

/// Within what office printers can reach.
const MARGIN: f64 = 9.0;
/// Between the frame and the lists.
const INSET: f64 = 4.0;
const COLUMN_GAP: f64 = 8.0;

fn frame(size: [f64; 2]) -> Patch {
    Patch::new([0.0; 2], size).grown(-MARGIN)
}

/// Inside the frame and above the title block.
fn field(size: [f64; 2]) -> Patch {
    Patch { height: frame(size).height - footer::HEIGHT, ..frame(size) }
}

fn least_scale_on(extent: &Rect, size: [f64; 2]) -> Scale {
    let space = [field(size).width, field(size).height];
    let [across, up] = AXES.map(|s| Scale(1.0).on_paper(extent.size()[s]) / (space[s] - GUTTERS[0][s] - GUTTERS[1][s]));
    Scale(across.max(up))
}

/// The scale at which the plan just fits the paper, turned whichever way is better.
fn least_scale(layout: &Layout, paper: Paper) -> Scale {
    let extent = scene::extent(layout);
    let [landscape, portrait] = paper.sizes().map(|size| least_scale_on(&extent, size).0);
    Scale(landscape.min(portrait))
}

/// The usual scales at which the plan fits the paper, from the largest.
pub fn fitting_scales(layout: &Layout, paper: Paper) -> impl Iterator<Item = Scale> + use<> {
    let least = least_scale(layout, paper);
    Scale::usual(layout.unit).filter(move |&scale| scale >= least)
}

pub struct Drawing<'a> {
    layout: &'a Layout,
    options: &'a Options,
    report: Report,
    scene: Scene,
    fonts: &'a Fonts,
    scale: Scale,
    extent: Rect,
    underlay: Option<Underlay>,
}

struct Page<'a> {
    svg: Svg<'a>,
    size: [f64; 2],
    /// What its legend and its scale bar are for.
    plan: Option<(&'a Scene, Scale)>,
}

impl<'a> Page<'a> {
    /// The first has the plan.
    fn all(svgs: Vec<Svg<'a>>, size: [f64; 2], plan: (&'a Scene, Scale)) -> Vec<Self> {
        (0..).zip(svgs).map(|(index, svg)| Self { svg, size, plan: (index == 0).then_some(plan) }).collect()
    }
}

/// One way to fill the first page.
struct Arrangement {
    size: [f64; 2],
    plan_centre: Point,
    columns: Vec<Patch>,
}

impl<'a> Drawing<'a> {
    pub fn new(layout: &'a Layout, options: &'a Options, fonts: &'a Fonts) -> Result<Self, String> {
        let least = least_scale(layout, options.paper);
        let extent = scene::extent(layout);
        let largest = fitting_scales(layout, options.paper).next().unwrap_or(least);
        let scale = options.scale.unwrap_or(largest);
        if scale < least {
            let [asked, largest] = [scale, largest].map(|scale| scale.text(layout.unit));
            let paper = options.paper.title();
            return Err(format!(
                "at {asked} the plan does not fit {paper} paper; the largest usual scale that does is {largest}"
            ));
        }
        let backdrop = if options.without_backdrop { None } else { layout.backdrop.as_ref() };
        let underlay = backdrop.map(|backdrop| Underlay::new(backdrop, &extent)).transpose()?.flatten();
        let report = check(layout);
        let scene = options.scene(layout, &report)?;
        Ok(Self { layout, options, report, scene, fonts, scale, extent, underlay })
    }

    pub fn traffic(&self) -> &Traffic {
        &self.scene.traffic
    }

    pub fn scale(&self) -> Scale {
        self.scale
    }

    fn lists(&self) -> Lists {
        Lists::new(self.layout, &self.report.violations, &self.scene.traffic, self.fonts)
    }

    /// Of the plan with its dimensions.
    fn plan_size(&self, scale: Scale) -> [f64; 2] {
        AXES.map(|s| scale.on_paper(self.extent.size()[s]) + GUTTERS[0][s] + GUTTERS[1][s])
    }

    fn draw_plan(&self, svg: &mut Svg<'_>, centre: Point, scene: &Scene, scale: Scale) {
        let corner = AXES.map(|s| centre[s] - self.plan_size(scale)[s] / 2.0 + GUTTERS[0][s]);
        let view = View { layout: self.layout, scale, extent: self.extent, corner };
        let drawing = if self.options.without_drawing { None } else { self.layout.drawing.as_ref() };
        plan::draw(svg, &view, scene, self.underlay.as_ref(), drawing);
    }

    fn footer(&self) -> Footer<'_> {
        Footer { layout: self.layout, options: self.options, report: &self.report }
    }

    /// The lists beside the plan, below it, or not on its page; on whichever way up of the paper the plan fits.
    fn arrangements(&self, lists: &Lists) -> Vec<Arrangement> {
        let [width, height] = self.plan_size(self.scale);
        let mut found = Vec::new();
        for size in
            self.options.paper.sizes().into_iter().filter(|&size| least_scale_on(&self.extent, size) <= self.scale)
        {
            let (field, inner) = (field(size), field(size).grown(-INSET));
            let [x, y] = field.centre();
            found.push(Arrangement { size, plan_centre: [x, y], columns: Vec::new() });
            let beside = (inner.right() - field.left - width).min(lists.full_width() + 10.0);
            if beside >= lists.least_width() {
                let column = Patch { left: inner.right() - beside, width: beside, ..inner };
                found.push(Arrangement {
                    size,
                    plan_centre: [f64::midpoint(field.left, column.left), y],
                    columns: vec![column],
                });
            }
            let below = Patch { top: inner.top + height, height: inner.height - height, ..inner };
            for count in (1..=3).filter(|&count| count == 1 || column_width(below, count) >= lists.least_width()) {
                found.push(Arrangement {
                    size,
                    plan_centre: [x, inner.top + height / 2.0],
                    columns: columns(below, count),
                });
            }
        }
        found
    }

    /// One SVG for each page. A proposal's own come first.
    pub fn pages(&self) -> Vec<String> {
        let summary = (!self.options.is_plan_only).then(|| proposal::Summary::of(self)).flatten();
        let mut pages: Vec<Page<'_>> = summary.iter().flat_map(|summary| summary.pages(self)).collect();
        pages.extend(self.plan_pages());
        let total = pages.len();
        let finish = |(number, Page { mut svg, size, plan }): (usize, Page<'_>)| {
            self.footer().draw(&mut svg, frame(size), Some([number, total]), plan);
            svg.finish(size, 1.0, &self.options.title)
        };
        (1..).zip(pages).map(finish).collect()
    }

    fn plan_pages(&self) -> Vec<Page<'_>> {
        let lists = self.lists();
        let fill = |svg: &mut Svg<'_>, columns: &[Patch], next: &mut usize| {
            columns.iter().for_each(|&column| _ = lists.flow(svg, column, next));
        };
        // Everything on one page if that can be; otherwise the plan alone, as a split table is harder to use.
        let holds_all = |arrangement: &Arrangement| {
            let mut next = 0;
            fill(&mut Svg::new(self.fonts), &arrangement.columns, &mut next);
            next == lists.len()
        };
        let mut arrangements = self.arrangements(&lists);
        let chosen = arrangements.iter().position(holds_all).unwrap_or(0);
        let Arrangement { size, plan_centre, columns: first_columns } = arrangements.swap_remove(chosen);

        let mut pages = vec![Svg::new(self.fonts)];
        let mut next = 0;
        self.draw_plan(&mut pages[0], plan_centre, &self.scene, self.scale);
        fill(&mut pages[0], &first_columns, &mut next);
        let inner = field(size).grown(-INSET);
        let count = (2..=4).rfind(|&count| column_width(inner, count) >= lists.full_width()).unwrap_or(1);
        while next < lists.len() {
            let mut page = Svg::new(self.fonts);
            fill(&mut page, &columns(inner, count), &mut next);
            pages.push(page);
        }
        Page::all(pages, size, (&self.scene, self.scale))
    }

    /// A single SVG, cut to the size of what it shows.
    pub fn picture(&self) -> String {
        const LONGEST_LIST: f64 = 400.0;
        let lists = self.lists();
        let [width, height] = self.plan_size(self.scale);
        let mut svg = Svg::new(self.fonts);
        let mut next = 0;
        let plan_width = width.max(190.0 - lists.full_width());
        let column = Patch::new([MARGIN + plan_width + INSET, MARGIN + INSET], [lists.full_width(), LONGEST_LIST]);
        let mut bottom = lists.flow(&mut svg, column, &mut next);
        if next < lists.len() {
            bottom += 3.0;
            lists.draw_remainder(&mut svg, [column.left, bottom], next);
        }
        let bottom = (bottom + INSET).max(MARGIN + INSET + height) + footer::HEIGHT;
        let size = [column.right() + INSET, bottom].map(|edge| (edge + MARGIN).ceil());
        self.draw_plan(&mut svg, [MARGIN + plan_width / 2.0, MARGIN + INSET + height / 2.0], &self.scene, self.scale);
        self.footer().draw(&mut svg, frame(size), None, Some((&self.scene, self.scale)));
        svg.finish(size, 1.0, &self.options.title)
    }
}

fn column_width(space: Patch, count: usize) -> f64 {
    (space.width + COLUMN_GAP) / count as f64 - COLUMN_GAP
}

fn columns(space: Patch, count: usize) -> Vec<Patch> {
    let width = column_width(space, count);
    (0..count).map(|index| Patch { left: space.left + (width + COLUMN_GAP) * index as f64, width, ..space }).collect()
}
