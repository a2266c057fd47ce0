//! How well each column of a list suits each role, by its heading and by its values.

use super::{CLEAR, Choice, Evidence, HEADING, HINT, Outline, STRONG, combined};
use crate::files::table::cells::values::{is_amount, is_placeholder};
use crate::files::table::flows::Role;
use crate::files::table::flows::headings::Words;
use crate::files::table::flows::known::Known;
use crate::files::table::flows::ratings::Rating;
use crate::files::table::sheet::{SEARCHED_ROWS, column_letter};

/// So many columns are tried in each role.
const MOST_TRIED: usize = 3;

/// What a column's heading and first values show.
pub struct Profile {
    pub index: usize,
    pub words: Words,
    pub is_headed: bool,
    pub is_used: bool,
    /// Whether more than a few of its first cells are blank.
    pub has_blanks: bool,
    pub is_numeric: bool,
    /// The share of the values that name something, or list names.
    pub names: f64,
    /// Whether most values are lists of names.
    pub has_lists: bool,
    has_ratings: bool,
}

pub struct Columns<'a> {
    pub outline: &'a Outline<'a>,
    pub profiles: Vec<Profile>,
}

impl Profile {
    fn of(outline: &Outline<'_>, index: usize, known: &Known<'_>) -> Self {
        let values = outline.body.iter().map(|row| row.text(index)).filter(|text| !is_placeholder(text));
        let sample: Vec<&str> = values.take(SEARCHED_ROWS).collect();
        let share = |passes: &dyn Fn(&str) -> bool| {
            sample.iter().filter(|text| passes(text)).count() as f64 / sample.len().max(1) as f64
        };
        let heading = &outline.blank.columns[index].heading;
        let words = Words::of(heading);
        // `1 - 2` is a route, but `1,2` is a number unless the heading says otherwise.
        let is_number = |text: &str| {
            let is_decimal = text.replacen(',', ".", 1).parse::<f64>().is_ok() && !words.name_a_step();
            let is_route = || matches!(&known.steps(text, true)[..], [a, b, ..] if known.has(a) && known.has(b));
            is_amount(text) && (is_decimal || !is_route())
        };
        let is_named = |text: &str| known.has(text) || (!is_number(text) && known.has_step(text));
        let start = &outline.body[..outline.body.len().min(SEARCHED_ROWS)];
        Self {
            index,
            has_blanks: 4 * start.iter().filter(|row| row.text(index).is_empty()).count() > start.len(),
            is_headed: !heading.is_empty(),
            is_used: !sample.is_empty(),
            is_numeric: share(&is_number) >= 0.5,
            names: share(&is_named),
            has_lists: share(&|text| is_named(text) && known.steps(text, true).len() > 1) >= 0.5,
            has_ratings: share(&|text| Rating::of(text).is_some()) > 0.8,
            words,
        }
    }

    pub fn letter(&self) -> String {
        column_letter(self.index)
    }

    pub fn holds_names_in_words(&self) -> bool {
        !self.is_numeric && self.names >= 0.5
    }

    /// As an end of a flow or a step. Where things are named by numbers, any small number is a name, and proves little.
    pub fn as_places(&self) -> Evidence {
        let mut evidence = Evidence::default();
        if self.holds_names_in_words() {
            evidence.note(STRONG, format!("column {} holds names of the layout", self.letter()));
        } else if self.is_numeric {
            evidence.points = if self.names > 0.9 { 2 * HINT } else { -CLEAR };
            evidence.weigh(-STRONG, self.words.name_any_measure());
        } else {
            evidence.weigh(HINT, self.names > 0.0);
        }
        evidence.weigh(CLEAR, self.words.name_a_place());
        evidence.weigh(-STRONG, self.words.name_a_part() && !self.words.name_a_step() && self.words.end().is_none());
        evidence.weigh(-STRONG - CLEAR, self.words.name_an_alternative());
        evidence
    }

    /// A list of pairs is of little use without amounts, so there any number is worth a question.
    fn as_amounts(&self, is_of_pairs: bool, has_headings: bool) -> Option<Evidence> {
        let words = &self.words;
        let mut evidence = Evidence::default();
        if words.name_an_amount() && !self.holds_names_in_words() {
            evidence.note(STRONG, format!("the heading of column {} is that of an amount", self.letter()));
            evidence.weigh(-CLEAR, !self.is_numeric);
            evidence.weigh(-HEADING, words.weaken_an_amount());
        } else if !self.is_numeric {
            return None;
        } else if !has_headings || (is_of_pairs && words.mention("weight value")) {
            evidence.points = CLEAR;
        } else if words.name_another_measure() || words.name_a_part() || words.name_a_step() {
            evidence.points = if is_of_pairs && words.name_another_measure() { -HINT } else { -STRONG };
        } else {
            evidence.points = if words.name_an_identifier() || words.name_a_place() { -STRONG } else { HINT };
        }
        Some(evidence)
    }

    fn as_batches(&self) -> Option<Evidence> {
        let mut evidence = Evidence::default();
        if self.words.name_a_batch() {
            evidence.note(HEADING, format!("the heading of column {} is that of a batch size", self.letter()));
        }
        (self.is_numeric && (self.words.name_a_batch() || self.words.may_name_a_batch())).then_some(evidence)
    }

    pub fn as_ratings(&self) -> Option<Evidence> {
        let mut evidence = Evidence::default();
        evidence.note(HEADING, format!("column {} holds the letters A, E, I, O, U and X", self.letter()));
        evidence.weigh(CLEAR, self.words.name_a_rating());
        (self.has_ratings && !self.words.name_a_part()).then_some(evidence)
    }
}

impl<'a> Columns<'a> {
    pub fn of(outline: &'a Outline<'a>, known: &Known<'_>) -> Self {
        let profiles = (0..outline.blank.columns.len()).map(|index| Profile::of(outline, index, known)).collect();
        Self { outline, profiles }
    }

    /// The columns whose roles are open.
    pub fn free(&self) -> impl Iterator<Item = &Profile> + Clone {
        self.profiles.iter().filter(|profile| !self.outline.is_pinned(profile.index))
    }

    /// The best few columns for a role, or the one that the user has given it.
    pub fn choices(&self, role: Role, suits: impl Fn(&Profile) -> Option<Evidence>) -> Vec<Choice> {
        let choice = |index: usize, evidence: Evidence| Choice { roles: vec![(index, role)], evidence, doubt: None };
        if let Some(&index) = self.outline.pinned_as(role).last() {
            let mut evidence = Evidence::default();
            evidence.note(2 * STRONG, format!("column {} is given", column_letter(index)));
            return vec![choice(index, evidence)];
        }
        let mut all: Vec<Choice> = self.free().filter_map(|it| Some(choice(it.index, suits(it)?))).collect();
        all.sort_by_key(|choice| -choice.evidence.points);
        // Of columns that suit equally, none may be passed over.
        let least = all.get(MOST_TRIED - 1).map_or(i32::MIN, |choice| choice.evidence.points);
        all.into_iter().take_while(|choice| choice.evidence.points >= least).take(2 * MOST_TRIED).collect()
    }

    /// The same, or no column at all.
    pub fn optional(&self, role: Role, suits: impl Fn(&Profile) -> Option<Evidence>) -> Vec<Choice> {
        let mut choices = self.choices(role, suits);
        if self.outline.pinned_as(role).is_empty() {
            choices.push(Choice::default());
        }
        choices
    }

    /// The ways to tell how much moves: by an amount, by an amount and a batch size, or by neither.
    pub fn amounts(&self, is_of_pairs: bool) -> Vec<Choice> {
        let has_headings = self.outline.blank.header.is_some();
        let amounts = self.optional(Role::Amount, |it| it.as_amounts(is_of_pairs, has_headings));
        let mut choices = combined(&amounts, &self.optional(Role::Batch, Profile::as_batches));
        for choice in &mut choices {
            let is_guessed = choice.column_of(Role::Batch).is_some_and(|batch| !self.outline.is_pinned(batch));
            let is_in_pieces = |amount: usize| {
                let words = &self.profiles[amount].words;
                (words.name_an_amount() || self.outline.is_pinned(amount)) && !words.name_trips()
            };
            // A batch size divides pieces, and not trips.
            let divides = choice.column_of(Role::Amount).is_some_and(is_in_pieces);
            choice.evidence.weigh(-2 * HEADING, is_guessed && !divides);
        }
        choices
    }

    /// A reading that passes over a column full of names has probably missed what the table says.
    pub fn weigh_unused_names(&self, choice: &mut Choice) {
        let is_passed_over =
            |it: &&Profile| it.holds_names_in_words() && !it.words.name_an_alternative() && !choice.uses(it.index);
        let is_any = self.free().any(|profile| is_passed_over(&profile));
        choice.evidence.weigh(-STRONG, is_any);
    }

    /// The share of the rows with both cells filled in which the two are the same.
    pub fn sameness(&self, [first, second]: [usize; 2]) -> f64 {
        let cells = self.outline.body.iter().take(SEARCHED_ROWS).map(|row| [row.text(first), row.text(second)]);
        let filled = cells.filter(|[a, b]| !a.is_empty() && !b.is_empty());
        filled.clone().filter(|[a, b]| a == b).count() as f64 / filled.count().max(1) as f64
    }
}
