//! Reads a flow table's names and numbers, and gathers its flows, its problems and the names that the layout lacks.

use super::{FlowImport, Unknown};
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use crate::files::table::Outcome;
use crate::files::table::cells::numbers::Numeral;
use crate::files::table::cells::{names, values};
use crate::files::table::flows::headings::Words;
use crate::files::table::flows::known::Known;
use crate::files::table::flows::ratings::Rating;
use crate::files::table::flows::{Answers, FlowReading, Form, Role};
use crate::files::table::guessing::conventions::Marks;
use crate::files::table::guessing::words::among;
use crate::files::table::problem::{Problem, Remedy};
use crate::files::table::sheet::{CellKind, Row, Sheet};
use crate::layout::Product;
use crate::layout::{Amount, DistanceRule, Flow, Haul, Target};
use std::collections::{BTreeSet, HashMap};

/// Finding the nearest name looks at every name, and with more than these it is the wrong layout anyway.
const MOST_UNKNOWN: usize = 100;
/// The words that may follow an amount, in the singular. Any other might multiply it, as `thousand` does.
const MEASURES: &str = "pallet trip load move batch batche lot container box boxe bin tote crate roll coil sheet part \
    piece pc unit item ea each kg t ton tonne lb stk stück palette paletten fahrt fahrten per";

/// A problem's place in the list. It is reported once, however many rows it stops.
pub type Refusal = usize;

/// The things of which any one does a step. There is none for a name whose flows the user leaves out.
pub type Place = Vec<Target>;

pub struct Collector<'a> {
    pub reading: &'a FlowReading,
    pub answers: &'a Answers,
    pub known: &'a Known<'a>,
    pub import: FlowImport,
    marks: Marks,
    /// Indexes into the flows.
    pairs: HashMap<[Target; 2], usize>,
    /// By the two things in rising order.
    ratings: HashMap<[Target; 2], Rating>,
    /// The words after the first amount that has any, such as `pallets`.
    measure: Option<String>,
    /// Indexes into the products.
    product: Option<usize>,
    /// Notes that are made once.
    remarks: BTreeSet<&'static str>,
}

/// `Lathe 3` is not close to `Lathe 1`: it is another machine.
fn are_close(written: &str, name: &str) -> bool {
    let [written, name] = [written, name].map(|text| excerpt(text).to_lowercase());
    let [first, second] = [&written, &name].map(|text| text.matches(char::is_numeric).collect::<String>());
    first == second && (name.contains(&written) || strsim::normalized_damerau_levenshtein(&written, &name) >= 0.75)
}

impl<'a> Collector<'a> {
    pub fn new(sheet: &Sheet, reading: &'a FlowReading, answers: &'a Answers, known: &'a Known<'a>) -> Self {
        let mut marks = Marks::new(sheet, answers.decimal);
        let columns: Vec<usize> = reading.columns_of(Role::Amount).chain(reading.columns_of(Role::Batch)).collect();
        for row in sheet.rows[reading.rows.clone()].iter().filter(|row| !answers.skipped.contains(&row.number)) {
            let cells = columns.iter().filter_map(|&index| row.cells.get(index));
            cells.filter(|cell| !cell.raw.is_empty()).for_each(|cell| marks.observe(cell, &Numeral::new(cell.text())));
        }
        Self {
            reading,
            answers,
            known,
            marks,
            import: FlowImport::default(),
            pairs: HashMap::new(),
            ratings: HashMap::new(),
            measure: None,
            product: None,
            remarks: BTreeSet::new(),
        }
    }

    pub fn refuse(&mut self, row: &Row, column: usize, cause: impl Into<String>, remedy: Remedy) -> Refusal {
        self.import.problems.push(self.reading.problem(Some(row.number), Some(column), cause).settled_by(remedy));
        self.import.problems.len() - 1
    }

    /// `cause` follows the cell's text.
    fn refuse_cell(&mut self, row: &Row, column: usize, cause: &str) -> Refusal {
        match row.text(column) {
            "" => self.refuse(row, column, "is empty", Remedy::Cell),
            text => self.refuse(row, column, format!("`{}` {cause}", excerpt(text)), Remedy::Cell),
        }
    }

    pub fn refuse_step_number(&mut self, row: &Row, column: usize) -> Refusal {
        self.refuse_cell(row, column, "is not the number of a step")
    }

    pub fn remark(&mut self, remark: &'static str) {
        self.remarks.insert(remark);
    }

    /// Whether a limit is passed, so that reading on is of no use.
    pub fn is_full(&self) -> bool {
        self.import.flows.len() > limits::FLOWS
            || self.import.distances.len() > limits::DISTANCE_RULES
            || self.import.unknown.len() >= MOST_UNKNOWN
            || self.import.problems.len() > limits::TABLE_ROWS
    }

    pub fn place_in(&mut self, row: &Row, column: usize) -> Result<Place, Refusal> {
        self.place(row.cells.get(column).map_or("", |cell| &cell.raw), row, column)
    }

    /// What a name means. The cell is where a problem with it is reported.
    pub fn place(&mut self, text: &str, row: &Row, column: usize) -> Result<Place, Refusal> {
        let name = names::from_cell(text);
        if name.trim().is_empty() {
            return Err(self.refuse(row, column, "is empty", Remedy::SkipRow));
        }
        if let Some(answer) = self.answers.names.get(&name) {
            return Ok(Vec::from_iter(*answer));
        }
        if let Some(place) = self.known.either(&name) {
            return Ok(place);
        }
        if let Some(unknown) = self.import.unknown.iter().find(|unknown| unknown.name == name) {
            return Err(unknown.problem);
        }
        if self.is_full() {
            return Err(0);
        }
        let directory = &self.known.directory;
        if !directory.all(&name).is_empty() {
            let cause = directory.find(&name).err().unwrap_or_default();
            return Err(self.refuse(row, column, cause, Remedy::SkipRow));
        }
        let nearest = directory.nearest(&name);
        let problem = self.refuse(row, column, directory.lacks(&name, nearest), Remedy::Name);
        let is_close = nearest.is_some_and(|it| are_close(&name, self.known.layout.name(it)));
        self.import.unknown.push(Unknown { name, nearest, is_close, problem });
        Err(problem)
    }

    /// The number, and the words after it. `None` for a blank or a dash.
    fn number(&mut self, row: &Row, column: usize) -> Result<Option<(Amount, String)>, Refusal> {
        let Some(cell) = row.cells.get(column).filter(|cell| !values::is_dash(cell.text())) else { return Ok(None) };
        if let CellKind::Faulty(cause) = cell.kind {
            return Err(self.refuse_cell(row, column, cause));
        }
        let numeral = Numeral::new(cell.text());
        let plain = numeral.plain(self.marks.of(cell, &numeral)).map_err(|cause| {
            self.refuse(row, column, cause, numeral.doubtful_mark().map_or(Remedy::Cell, |_| Remedy::Decimal))
        })?;
        let plain = plain.to_lowercase();
        let is_measure = |(_, words): &(&str, &str)| {
            let first = words.split([' ', '/', '.']).next().unwrap_or_default();
            among(MEASURES, first.trim_end_matches('s')) && !words.contains(char::is_numeric)
        };
        let (number, measure) = plain.split_once(' ').filter(is_measure).unwrap_or((&plain, ""));
        let (amount, is_rounded) = Amount::parse_rounding(number).map_err(|it| self.refuse_cell(row, column, it))?;
        self.note_rounding(is_rounded);
        Ok(Some((amount, measure.replace('s', ""))))
    }

    fn note_rounding(&mut self, is_rounded: bool) {
        if is_rounded {
            self.remark("Amounts are rounded to six decimals");
        }
    }

    /// `None` for a blank or a dash.
    pub fn amount(&mut self, row: &Row, column: usize) -> Result<Option<Amount>, Refusal> {
        let Some((amount, measure)) = self.number(row, column)? else { return Ok(None) };
        if !measure.is_empty() && *self.measure.get_or_insert_with(|| measure.clone()) != measure {
            return Err(self.refuse_cell(row, column, "counts in another measure than the amounts before it"));
        }
        Ok(Some(amount))
    }

    /// `None` for a blank or a dash.
    pub fn batch(&mut self, row: &Row, column: usize) -> Result<Option<Amount>, Refusal> {
        match self.number(row, column)? {
            Some((Amount::ZERO, _)) => Err(self.refuse_cell(row, column, "is no batch size; it must be above 0")),
            batch => Ok(batch.map(|(size, _)| size)),
        }
    }

    /// A row's amount divided by its batch size. Either is 1 without a column.
    pub fn trips(&mut self, row: &Row) -> Result<Amount, Refusal> {
        let mut numbers = [Amount::ONE; 2];
        for (number, role) in numbers.iter_mut().zip([Role::Amount, Role::Batch]) {
            if let Some(column) = self.reading.column_of(role) {
                let read = if role == Role::Amount { self.amount(row, column)? } else { self.batch(row, column)? };
                *number = read.ok_or_else(|| self.refuse(row, column, "is empty", Remedy::Cell))?;
            }
        }
        Ok(self.divided(numbers[0], numbers[1]))
    }

    pub fn divided(&mut self, amount: Amount, divisor: Amount) -> Amount {
        let (quotient, is_rounded) = amount.divided_by(divisor);
        self.note_rounding(is_rounded);
        quotient
    }

    /// The moves that follow are those of the part that a row names, by its number and its description.
    pub fn begin_part(&mut self, row: &Row) {
        let is_description = |&column: &usize| {
            self.reading.columns[column].role.is_none()
                && Words::of(&self.reading.columns[column].heading).name_a_part()
        };
        let columns = self
            .reading
            .column_of(Role::Part)
            .into_iter()
            .flat_map(|part| [part].into_iter().chain((0..self.reading.columns.len()).find(is_description)));
        let name = columns.map(|column| excerpt(row.text(column))).collect::<Vec<_>>().join(" ").trim().to_owned();
        let products = &mut self.import.products;
        self.product = products.iter().position(|product| product.name == name).or_else(|| {
            let is_new = !name.is_empty() && products.len() < limits::PRODUCTS;
            products.extend(is_new.then(|| Product { name, legs: Vec::new() }));
            is_new.then(|| products.len() - 1)
        });
    }

    /// Moves an amount from each place to the next.
    pub fn follow(&mut self, places: &[Place], amount: Amount) -> Outcome {
        let mut moves = 0;
        for leg in places.windows(2) {
            let shares = leg[0].len() * leg[1].len();
            if shares > 1 {
                self.remark("Where either of several machines does a step, each gets an even share");
            }
            let share = self.divided(amount, Amount::whole(shares.max(1) as i64));
            for (&from, &to) in leg[0].iter().flat_map(|from| leg[1].iter().map(move |to| (from, to))) {
                if from == to {
                    self.remark("Steps that follow each other in one place move nothing");
                } else {
                    let haul = Haul { ends: [from, to], direct: false };
                    self.add(haul, share);
                    if let Some(product) = self.product.filter(|_| share > Amount::ZERO) {
                        self.import.products[product].legs.push(Flow::new(haul, share));
                    }
                    moves += 1;
                }
            }
        }
        match moves {
            _ if amount == Amount::ZERO => Outcome::LeftOut("its amount is 0"),
            0 if places.iter().any(Vec::is_empty) => Outcome::LeftOut("a name in it is left out"),
            0 if self.reading.form != Form::Steps => Outcome::LeftOut("it stays in one place"),
            _ => self.described(&format!("{amount} ×"), places),
        }
    }

    pub fn described(&self, start: &str, places: &[Place]) -> Outcome {
        let name = |place: &Place| match place[..] {
            [] => "…".to_owned(),
            _ => place.iter().map(|&it| excerpt(self.known.layout.name(it))).collect::<Vec<_>>().join(" or "),
        };
        Outcome::Described(format!("{start} {}", places.iter().take(12).map(name).collect::<Vec<_>>().join(" → ")))
    }

    fn add(&mut self, haul: Haul, amount: Amount) {
        if amount == Amount::ZERO || self.is_full() {
            return;
        }
        let flows = &mut self.import.flows;
        let index = *self.pairs.entry(haul.ends).or_insert(flows.len());
        match flows.get_mut(index) {
            Some(flow) => flow.amount = flow.amount + amount,
            None => flows.push(Flow::new(haul, amount)),
        }
    }

    /// A rating has no direction, so it counts once even if it is given both ways.
    pub fn rate(&mut self, ends: &[Place; 2], row: &Row, column: usize) -> Result<(), Refusal> {
        let rating = Rating::of(row.text(column));
        let rating = rating.ok_or_else(|| self.refuse_cell(row, column, "is not A, E, I, O, U or X"))?;
        for (&first, &second) in
            ends[0].iter().flat_map(|a| ends[1].iter().map(move |b| (a, b))).filter(|(a, b)| a != b)
        {
            match (self.ratings.insert([first.min(second), first.max(second)], rating), rating) {
                (Some(before), _) if before != rating => {
                    return Err(self.refuse_cell(row, column, "differs from the rating that these two have already"));
                }
                (Some(_), _) => {}
                // A wish to be near needs no way.
                (None, Rating::Near(rank)) => {
                    self.add(Haul { ends: [first, second], direct: true }, self.answers.scale.amount(rank))
                }
                (None, Rating::Apart) => {
                    let rule = DistanceRule { between: [first, second], at_least: self.answers.apart, at_most: None };
                    self.import.distances.push(rule);
                }
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> FlowImport {
        let flows = &self.import.flows;
        let is_mirrored =
            |flow: &Flow| self.pairs.get(&[flow.to, flow.from]).is_some_and(|&back| flows[back].amount == flow.amount);
        if self.reading.form == Form::Chart && !flows.is_empty() && flows.iter().all(is_mirrored) {
            self.remark("The chart is the same both ways, and both halves count");
        }
        let mut import = self.import;
        import.products.retain(|product| !product.legs.is_empty());
        if let Err(cause) = limits::relations(import.flows.len(), import.distances.len(), 0) {
            let problems = vec![Problem::general(format!("{cause}, so leave out the smallest"))];
            return FlowImport { problems, ..FlowImport::default() };
        }
        if import.unknown.len() >= MOST_UNKNOWN {
            import.notes.push(format!("The reading stops at {MOST_UNKNOWN} unknown names; is this the right layout?"));
        }
        if !self.ratings.is_empty() {
            import.notes.push(format!("Ratings become direct flows on the scale {}", self.answers.scale));
        }
        if !import.distances.is_empty() && self.answers.apart.is_none() {
            let cause = "X keeps two things apart; how far apart must they be?";
            import.problems.push(Problem::general(cause).settled_by(Remedy::Apart));
        }
        if !import.says_anything() && import.problems.is_empty() {
            let cause = "the table has no flows; a flow needs two names and an amount above 0";
            import.problems.push(Problem::general(cause));
        }
        import.has_doubtful_numbers = self.marks.are_doubtful;
        import.notes.extend(self.marks.note().into_iter().chain(self.remarks.into_iter().map(str::to_owned)));
        import
    }
}
