//! What CPLEX, Gurobi and HiGHS read alike is read so, and what they do not is refused.

use super::read;
use super::tests::{lp, rows};

/// A continuous `p` and an integer `q` in two rows. `rest` starts on line 11, still inside COLUMNS.
fn mps(rest: &str) -> String {
    let start = [
        "NAME          press line",
        "ROWS",
        " N  cost",
        " L  cap",
        " E  mix",
        "COLUMNS",
        "    p         cap       3              mix       1",
        "    in        'MARKER'                 'INTORG'",
        "    q         cap       2",
        "    out       'MARKER'                 'INTEND'",
    ];
    format!("{}\n{rest}\nENDATA\n", start.join("\n"))
}

fn assert_same(text: &str, plain: &str) {
    assert_eq!(read(text), Ok(read(plain).unwrap()), "{text}");
}

fn assert_refused(text: &str, line: usize, cause: &str) {
    let error = read(text).expect_err(text);
    assert!(error.starts_with(&format!("line {line}: ")) && error.contains(cause), "{error}\n{text}");
}

#[test]
fn an_lp_comment_ends_with_its_line() {
    assert_same(&lp("\\* first\np <= 4\n\\* last *\\ p <= 1"), &lp("p <= 4"));
    assert_refused(&lp("\\* old\np <= 4\nrows *\\"), 5, "a comment ends with its line");
}

#[test]
fn a_variable_named_like_a_heading_is_read_only_where_it_cannot_be_one() {
    for name in ["st", "bin", "gen", "Max", "bound", "end", "int", "sos"] {
        let free = rows(&lp(&format!("{name} - q <= 1\nbounds\n {name} FREE\n {name} ≤ 5")));
        assert_eq!(free[..2], [format!("R0: {name} − q ≤ 1"), format!("max_{name}: {name} ≤ 5")]);
        let cause = format!("\"{name}\" is both a variable and a heading");
        assert_refused(&lp(&format!("c: 3 {name} + q <= 2\nbinaries\n {name}\n q")), 5, &cause);
    }
    assert_refused("min\n 2 gen\nst\n q <= 1\nbinaries\n gen\n q\nend", 6, "\"gen\" is both");
}

#[test]
fn lazy_levels_and_objective_settings_are_no_terms() {
    assert_same(&lp("p <= 4\nLazy Constraints 3\n p + q <= 1"), &lp("p <= 4\np + q <= 1"));
    assert_same(&lp("p <= 4\nLazy Constraints\n 3 p <= 1"), &lp("p <= 4\n3 p <= 1"));
    assert_same("Minimize multi-objectives\n a: Weight=2\n p\nst\np <= 4\nend", &lp("p <= 4"));
}

#[test]
fn an_empty_row_does_not_swallow_the_next() {
    assert_eq!(rows(&lp("0 <= 2\np <= 1"))[..2], ["R0: 0 ≤ 2", "R1: p ≤ 1"]);
}

#[test]
fn the_last_lp_bound_counts_and_the_largest_float_is_infinite() {
    assert_same(&lp("bounds\np <= 1\np <= 2\n-1.797e308 <= p"), &lp("bounds\n-inf <= p <= 2"));
    assert_same(&lp("bounds\nq >= 1\nbin\nq"), &lp("bounds\nq = 1\nint\nq"));
}

#[test]
fn lp_text_that_solvers_read_differently_is_refused() {
    for (body, line, cause) in [
        ("p + 1 <= 3", 3, "move it to the right-hand side"),
        ("a: p <= 3 b: q <= 1", 3, "two rows share this line"),
        ("p + q <= 3\nbinaries p q", 4, "a line of its own"),
        ("p + q <= 3\nbounds p <= 1", 4, "a line of its own"),
        ("p <= 3\nlazy constraints 2 p <= 1", 4, "a line of its own"),
        ("p <= 3\nlazy constraints -1\n p <= 1", 4, "a line of its own"),
        ("p + q <= 3\nbin\nq\nbounds\np <= 1", 7, "this follows the integers"),
        ("p + q <= 3\nbin\nq\nst\np <= 1", 7, "this follows the integers"),
        ("p + q <= 3\nbin\np generals q", 5, "\"generals\" is in no row"),
        ("p + q <= 3\nbin\np, q", 5, "with spaces alone"),
        ("bounds\nq <= 5\nbin\nq", 6, "a bound other than 0 or 1"),
        ("bounds\nq free\nbin\nq", 6, "a bound other than 0 or 1"),
        ("bounds\nq <= 0.5\ngen\nq", 6, "a fractional bound"),
        ("bounds\np <= 1\np free", 5, "is made free"),
        ("bounds\n4 >= p >= 1", 4, "from high to low"),
        ("p <= 3\nmax\nq", 4, "a second objective"),
        ("p <= 3\nend\nq <= 1", 4, "the model goes on"),
        ("p <= 3\nScenario wet\nbounds\np <= 1", 4, "scenarios cannot be checked"),
    ] {
        assert_refused(&lp(body), line, cause);
    }
}

#[test]
fn only_the_first_set_of_each_mps_section_counts() {
    let several = "RHS\n a cap 4\n b cap 9 mix 0\nRANGES\n a cap 1\n b cap 2\nBOUNDS\n UP a p 5\n UP b p 6";
    assert_same(&mps(several), &mps("RHS\n cap 4\nRANGES\n cap 1\nBOUNDS\n UP p 5"));
}

#[test]
fn a_dollar_starts_a_comment_except_in_the_first_name() {
    let commented = mps(" $r cap 1 $mix 7\nRHS\n $set cap 4 $ tons").replace("L  cap", "L  cap $tons");
    assert_eq!(rows(&commented)[..2], ["cap: 3 p + 2 q + $r ≤ 4", "mix: p = 0"]);
    assert_refused(&mps(" r $cap 1").replace("E  mix", "E  mix\n L $cap"), 12, "is a name or starts a comment");
}

#[test]
fn any_name_in_fixed_columns_may_hold_a_space() {
    assert_eq!(rows(&mps("    Säge 2    cap       5"))[0], "cap: 3 p + 2 q + 5 Säge 2 ≤ 0");
    assert_same(&mps("RHS\n    set 1     cap       4"), &mps("RHS\n a cap 4"));
    assert_same(&mps("BOUNDS\n UP set 1     p         4"), &mps("BOUNDS\n UP a p 4"));
    let overflowing = mps("    r 2       cap       5\n    s         cap       0.1234567890123");
    assert_refused(&overflowing, 12, "must keep to the fixed columns");
}

#[test]
fn an_infinite_range_leaves_one_side() {
    for (ranges, expected) in [
        ("cap 1e30 mix 1D+30", ["cap: 3 p + 2 q ≤ 0", "mix: p ≥ 0"]),
        ("cap -1e20 mix -Inf", ["cap: 3 p + 2 q ≤ 0", "mix: p ≤ 0"]),
    ] {
        assert_eq!(rows(&mps(&format!("RANGES\n r {ranges}")))[..2], expected);
    }
}

#[test]
fn mps_bounds_that_agree_and_a_quadratic_objective_are_read() {
    assert_same(&mps("BOUNDS\n FX b q 1\n BV b q"), &mps("BOUNDS\n FX b q 1"));
    assert_same(&mps("BOUNDS\n UP b q 1\n BV b q\n LO b q 0"), &mps(""));
    assert_same(&mps("QSECTION cost\n p p 2"), &mps(""));
}

#[test]
fn mps_text_that_solvers_read_differently_is_refused() {
    for (rest, line, cause) in [
        ("RHS\n a cap 4\n b mix 1", 13, "the set \"b\" gives what the first set does not"),
        ("RANGES\n a cap 4\n b mix 1", 13, "keep one set"),
        ("BOUNDS\n UP a p 4\n UP b q 0", 13, "keep one set"),
        ("RHS\n a cap 4\n a cap 5", 13, "gets a second value"),
        ("BOUNDS\n FR a p\n UP a p 4", 13, "bounded twice"),
        ("BOUNDS\n UP a p 1\n BV a p", 13, "bounded twice"),
        ("BOUNDS\n BV a p\n UP a p 0", 13, "bounded twice"),
        ("BOUNDS\n UP a p -1", 12, "add an MI or LO line"),
        (" r cap 1 cap 2", 11, "give it one coefficient"),
        (" p cost 1", 11, "comes back after another variable"),
        (" q mix 1", 11, "both sides of a marker"),
        (" m MARKER INTORG", 11, "has no quotes"),
        (" r cap 1/2", 11, "write it with a decimal point"),
        ("RHS\n a cap 1e30\nRANGES\n a cap 1", 4, "needs a finite right-hand side"),
        ("QUADOBJ\n p p 1\nSETS\n S1 s", 13, "a SETS section"),
        ("QUADOBJ\n p p 1\nMODELCUTS\n L cut", 13, "neither a section nor a whole entry"),
    ] {
        assert_refused(&mps(rest), line, cause);
    }
}
