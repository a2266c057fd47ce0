//! The sections of an LP file. `lp_entries` reads what is in them.

use super::draft::{self, Draft};
use super::lp_entries::{Entries, read_entries};
use super::lp_tokens::{self, Kind, Token};
use super::{LineError, at, disputed, quoted};
use crate::ideal::System;
use std::collections::HashSet;

/// Gurobi's files say this in a comment. They have spaces round every token, and never indent a heading.
const GUROBI_MARK: &str = "LP format - for model browsing";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Objective,
    Of(Entries),
    LazyRows,
    Unsupported(&'static str),
    End,
}

/// Longer headings come before those that they start with.
const HEADINGS: [(&[&str], Section); 11] = [
    (&["minimize", "minimise", "minimum", "min", "maximize", "maximise", "maximum", "max"], Section::Objective),
    (&["subject to", "such that", "st", "s.t.", "st.", "user cuts"], Section::Of(Entries::Rows)),
    (&["lazy constraints"], Section::LazyRows),
    (&["bounds", "bound"], Section::Of(Entries::Bounds)),
    (&["binaries", "binary", "bin"], Section::Of(Entries::Binaries)),
    (&["general constraints", "general constraint", "gencons", "pwlobj"], Section::Unsupported("general constraints")),
    (&["generals", "general", "gen", "integers", "integer", "int"], Section::Of(Entries::Integers)),
    (&["semi-continuous", "semis", "semi"], Section::Unsupported("semi-continuous variables")),
    (&["sos"], Section::Unsupported("special ordered sets")),
    (&["scenario"], Section::Unsupported("scenarios")),
    (&["end"], Section::End),
];

#[derive(Default)]
struct Reader<'a> {
    spaced: bool,
    draft: Draft,
    section: Option<Section>,
    /// Those of the open section.
    tokens: Vec<Token<'a>>,
    /// Every variable so far in the objective, the rows and the bounds.
    used: HashSet<&'a str>,
}

pub fn read(text: &str) -> Result<System, LineError> {
    let spaced = text.lines().take(5).any(|line| line.contains(GUROBI_MARK));
    let mut reader = Reader { spaced, ..Reader::default() };
    let mut lines = (1..).zip(text.lines());
    while let Some((line, whole)) = lines.next() {
        let mut content = uncommented(whole);
        if content.ends_with('*') && content.len() < whole.len() {
            return Err(at(line)("a comment ends with its line; start every line of it with a backslash"));
        }
        if let Some((next, rest)) = heading(content).filter(|_| !(spaced && content.starts_with([' ', '\t']))) {
            let is_last = next == Section::End && !lines.clone().any(|(_, later)| is_end(later));
            if !is_last {
                reader.check_heading(next, content, rest).map_err(at(line))?;
            }
            reader.close_section()?;
            if is_last {
                return reader.draft.finish(line).and_then(|system| unambiguous(system, text));
            }
            reader.section = Some(next);
            content = if next == Section::LazyRows && is_lazy_level(rest) { "" } else { rest };
        }
        reader.take(content, line).map_err(at(line))?;
    }
    reader.close_section()?;
    Err(at(text.lines().count())("the file stops before \"End\", so it may have been cut short"))
}

impl<'a> Reader<'a> {
    fn check_heading(&self, next: Section, content: &str, rest: &str) -> Result<(), String> {
        let written = content[..content.len() - rest.len()].trim();
        let name = quoted(written);
        if self.used.contains(written) {
            return Err(disputed(format!("{name} is both a variable and a heading"), "rename the variable"));
        }
        let own_line = || disputed(format!("{name} shares its line"), "put the heading on a line of its own");
        match next {
            Section::End => Err(format!("the model goes on after {name}; delete this line, or all that follows it")),
            Section::Objective if self.section.is_some() => {
                Err(format!("{name} starts a second objective; delete it, or rename it if it is a variable"))
            }
            Section::Objective | Section::Of(Entries::Rows) => Ok(()),
            Section::LazyRows if is_lazy_level(rest) => Ok(()),
            Section::LazyRows | Section::Of(_) if !rest.trim().is_empty() => Err(own_line()),
            _ => Ok(()),
        }
    }

    fn take(&mut self, content: &'a str, line: usize) -> Result<(), String> {
        match self.section {
            _ if content.trim().is_empty() => {}
            None => {
                let found = quoted(content);
                return Err(format!(
                    "found {found}; an LP file starts with Minimize or Maximize, an MPS file with NAME or ROWS"
                ));
            }
            Some(Section::Objective) if content.contains(['<', '>', '≤', '≥']) || is_equation(content) => {
                return Err("this row is inside the objective; put \"Subject To\" on a line before it".to_owned());
            }
            Some(Section::Objective) => {
                // Word by word, so that a quadratic part hides no other name.
                let words =
                    content.split_whitespace().filter_map(|word| lp_tokens::split(word, line, self.spaced).ok());
                self.used.extend(names(&words.flatten().collect::<Vec<_>>()));
            }
            Some(Section::Unsupported(what)) => return Err(format!("{what} cannot be checked")),
            Some(Section::Of(Entries::Binaries | Entries::Integers)) => {
                let tokens = lp_tokens::split(content, line, self.spaced)?;
                names(&tokens).try_for_each(|name| self.check_declared(name))?;
                self.tokens.extend(tokens);
            }
            // CPLEX would take the names in these lines for more integers.
            Some(_) if self.draft.columns.iter().any(|column| column.kind != draft::Kind::Continuous) => {
                return Err(disputed("this follows the integers", "move Binaries and Generals to just before End"));
            }
            Some(_) => {
                let tokens = lp_tokens::split(content, line, self.spaced)?;
                self.used.extend(names(&tokens));
                self.tokens.extend(tokens);
            }
        }
        Ok(())
    }

    /// Any word would pass for a new integer, and the variables that were meant would get the wrong kind.
    fn check_declared(&self, name: &str) -> Result<(), String> {
        if self.used.contains(name) {
            Ok(())
        } else if heading(name).is_some() {
            Err(disputed(format!("{} is in no row", quoted(name)), "if it is a heading, start a line with it"))
        } else if name.split([',', ';']).any(|part| self.used.contains(part)) {
            Err(format!("{} is in no row; part the names with spaces alone", quoted(name)))
        } else {
            Ok(())
        }
    }

    fn close_section(&mut self) -> Result<(), LineError> {
        let entries = if let Some(Section::Of(entries)) = self.section { entries } else { Entries::Rows };
        read_entries(entries, &std::mem::take(&mut self.tokens), &mut self.draft)
    }
}

fn names<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    tokens.iter().filter(|token| token.kind == Kind::Name).map(|token| token.text)
}

/// A backslash starts a comment that ends with the line, even in the form `\* … *\`.
fn uncommented(line: &str) -> &str {
    line.split_once('\\').map_or(line, |(content, _)| content)
}

fn is_end(line: &str) -> bool {
    uncommented(line).trim().eq_ignore_ascii_case("end")
}

/// Gurobi says after the heading how eagerly it adds the rows.
fn is_lazy_level(rest: &str) -> bool {
    matches!(rest.trim(), "1" | "2" | "3")
}

/// Gurobi lists the settings of several objectives as `Priority=1`.
fn is_equation(content: &str) -> bool {
    content.contains('=') && !["Priority=", "Weight=", "AbsTol=", "RelTol="].iter().any(|key| content.contains(key))
}

/// The section that a line opens, and the rest of the line.
fn heading(content: &str) -> Option<(Section, &str)> {
    let after = |heading: &str| {
        heading.split(' ').try_fold(content, |rest, word| {
            let (start, rest) = rest.trim_start().split_at_checked(word.len())?;
            let rest = if rest.trim() == ":" && heading.contains(' ') { "" } else { rest };
            (start.eq_ignore_ascii_case(word) && rest.chars().next().is_none_or(char::is_whitespace)).then_some(rest)
        })
    };
    let (section, rest) =
        HEADINGS.iter().find_map(|(names, section)| Some((*section, names.iter().find_map(|name| after(name))?)))?;
    // A variable may share a heading's name, as in `bin + x <= 1`.
    let continues = rest.trim_start().starts_with(['+', '-', '<', '>', '=', '≤', '≥', ':'])
        || rest.trim().eq_ignore_ascii_case("free");
    let is_one_word = !content[..content.len() - rest.len()].trim().contains(char::is_whitespace);
    let opens_with_sign =
        section == Section::Objective && rest.trim_start().starts_with(['+', '-']) && !rest.contains(['<', '>', '=']);
    (!(continues && is_one_word) || opens_with_sign).then_some((section, rest))
}

/// In one of Gurobi's files, `x+y` is one name. If x and y are variables too, someone has typed a sum without spaces.
fn unambiguous(system: System, text: &str) -> Result<System, LineError> {
    let names = || system.variables.iter().map(|variable| variable.name.as_str());
    let is_sum = |name: &&str| {
        let parts = lp_tokens::split(name, 0, false).unwrap_or_default();
        parts.len() > 1 && parts.iter().all(|part| part.kind != Kind::Name || names().any(|name| name == part.text))
    };
    let Some(name) = names().find(is_sum) else { return Ok(system) };
    let line = text.lines().position(|line| line.contains(name)).unwrap_or(0) + 1;
    Err(at(line)(format!("{} could be one name or a sum; put spaces round its signs, or rename it", quoted(name))))
}
