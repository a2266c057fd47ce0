use super::{decode, read};
use crate::ideal::{MOST_ROWS, MOST_VARIABLES, enumerate};
use crate::stop::Stop;

const LP: &str = "\\ Model shed
\\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  3 flow[0,1] + [ 2 flow[0,1] ^2 ] / 2
Subject To
 cap-[0]: flow[0,1] - 2.5 open-a
   <= 0
 need+[1]: - flow[0,1] + 1e-01 spare >= -2
Lazy Constraints
 link: open-a + bin = 1
Bounds
 -infinity <= spare <= 4
 flow[0,1] <= 1e+100
Binaries
 bin
 open-a
End
";

const MPS: &str = "* A comment
NAME shed
OBJSENSE MAX
ROWS
 N  OBJ
 L  cap-[0]
 G  need+[1]
 E  link
COLUMNS
    flow[0,1] OBJ 3 cap-[0] 1
    flow[0,1] need+[1] -1
    MARKER    'MARKER'    'INTORG'
    open-a cap-[0] -2.5 link 1
    MARKER    'MARKER'    'INTEND'
    spare need+[1] 1D-1
    bin link 1
RHS
    RHS need+[1] -2
    link 1
BOUNDS
 MI BND spare
 UP BND spare 4
 BV BND bin
ENDATA
";

pub fn rows(text: &str) -> Vec<String> {
    let system = read(text).unwrap();
    (0..system.rows.len()).map(|row| format!("{}: {}", system.rows[row].name, system.row_text(row))).collect()
}

pub fn lp(body: &str) -> String {
    format!("min\nst\n{body}\nend\n")
}

#[test]
fn gurobis_names_and_sections_are_read() {
    let expected = [
        "cap-[0]: flow[0,1] − 2.5 open-a ≤ 0",
        "need+[1]: −flow[0,1] + 0.1 spare ≥ −2",
        "link: open-a + bin = 1",
        "min_flow[0,1]: flow[0,1] ≥ 0",
        "min_open-a: open-a ≥ 0",
        "max_open-a: open-a ≤ 1",
        "max_spare: spare ≤ 4",
        "min_bin: bin ≥ 0",
        "max_bin: bin ≤ 1",
    ];
    assert_eq!(rows(LP), expected);
    assert_eq!(read(LP).unwrap().binaries().collect::<Vec<_>>(), [1, 3]);
    assert_eq!(read(MPS), read(LP));
}

#[test]
fn terse_lp_syntax_is_read() {
    let text = "\\* terse *\\\nMAX -x\nSUBJECT  TO\n2x-3*y[-1]+x=<6\nb:2e>=-1e1\n-1 <= x - -e <= 1\nz : >= -1\n\
                bounds\nx free e=2\n1>=y[-1]\ngen\ny[-1]\nbin\nsemi\nEND";
    let expected = [
        "R0: 3 x − 3 y[-1] ≤ 6",
        "b: 2 e ≥ −10",
        "R2_lower: x + e ≥ −1",
        "R2_upper: x + e ≤ 1",
        "z: 0 ≥ −1",
        "min_y[-1]: y[-1] ≥ 0",
        "max_y[-1]: y[-1] ≤ 1",
        "min_e: e ≥ 2",
        "max_e: e ≤ 2",
    ];
    assert_eq!(rows(text), expected);
}

#[test]
fn fixed_columns_allow_spaces_in_names_and_ranges_follow_the_rows_sense() {
    let text = [
        "NAME",
        "ROWS",
        " L  row a",
        " G  row b",
        " E  row c",
        "COLUMNS",
        "    my x      row a     1              row b     1",
        "    my x      row c     1",
        "RHS",
        "              row a     5",
        "RANGES",
        "    R         row a     2              row b     -2",
        "    R         row c     -2",
        "BOUNDS",
        " UP B         my x      -1",
        " MI B         my x",
        "ENDATA",
    ];
    let limits: Vec<String> = rows(&text.join("\n")).iter().map(|row| row.replace(": my x", "")).collect();
    let expected = ["a_lower ≥ 3", "a_upper ≤ 5", "b_lower ≥ 0", "b_upper ≤ 2", "c_lower ≥ −2", "c_upper ≤ 0"];
    assert_eq!(limits[..6], expected.map(|row| format!("row {row}")));
    assert_eq!(limits[6..], ["max_my x ≤ −1"]);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let cases = [
        (lp("a: x + >= 1"), "line 3: expected a number or a variable, found \">=\""),
        (lp("a: x y >= 1"), "line 3: expected a sign"),
        (lp("a: x >= 2 y"), "line 3: expected the row to end"),
        (lp("a: 1,5 x >= 1"), "line 3: \"1,5\" is not a number"),
        (lp("a: 1.2.3 x >= 1"), "line 3: \"1.2.3\" is not a number"),
        (lp("a: x >= inf"), "line 3: no number can meet"),
        (lp("a: 0 <= x >= 1"), "line 3: the two comparisons"),
        (lp("a: x + [ x * y ] <= 1"), "line 3: quadratic"),
        (lp("a: z = 1 -> x <= 1"), "line 3: indicator"),
        (lp("a: x <= 5\ngenerals\nx"), "line 5: \"x\" is a general integer"),
        (lp("a: x <= 5\nsos\ns1: S1 :: x:1"), "line 5: special ordered sets"),
        (LP.replace("open-a + bin", "bin + spare+bin"), "line 10: \"spare+bin\" could be one name or a sum"),
        (lp(""), "line 4: the model has no variables"),
        ("min\nx\na: x >= 1\nend".to_owned(), "line 3: this row is inside the objective"),
        ("min\nst\nx >= 1\n".to_owned(), "line 3: the file stops before \"End\""),
        ("{\"version\": 1}".to_owned(), "line 1: found"),
        (" \n".to_owned(), "the file is empty"),
        (MPS.replace("bin link", "bin lnk"), "line 16: \"lnk\" is not among the ROWS"),
        (MPS.replace("spare 4", "spare four"), "line 22: \"four\" is not a number"),
        (MPS.replace("BV BND bin", "UI BND bin 2"), "line 23: \"bin\" is a general integer"),
        (MPS.replace("BOUNDS", "QCMATRIX link"), "line 20: a QCMATRIX section"),
        (MPS.replace("ENDATA", ""), "line 24: the file stops before ENDATA"),
    ];
    for (text, expected) in cases {
        let error = read(&text).unwrap_err();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn the_limits_admit_the_largest_model_and_refuse_the_next() {
    let model = |variables: usize, rows: usize| {
        let names: Vec<String> = (0..variables).map(|index| format!("x{index}")).collect();
        let rows: String = (1..=rows).map(|limit| format!("{} <= {limit}\n", names.join(" + "))).collect();
        read(&lp(&format!("{rows}binaries\n{}", names.join(" "))))
    };
    let simplex = enumerate(&model(MOST_VARIABLES, MOST_ROWS).unwrap(), &Stop::default());
    assert_eq!(simplex.summary(), "31 vertices, none fractional");
    assert!(model(MOST_VARIABLES + 1, 1).unwrap_err().starts_with("line 3: \"x30\" is variable number 31"));
    assert!(model(1, MOST_ROWS + 1).unwrap_err().starts_with("line 193: the model has more than 190 rows"));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let variants = [
        format!("\u{feff}{}", LP.replace('\n', "\r\n")).into_bytes(),
        LP.replace('\n', "\r").into_bytes(),
        utf16(&format!("\u{feff}{LP}")),
        utf16(MPS),
        [b"* Fr\xe4se\n", MPS.as_bytes()].concat(),
    ];
    for bytes in variants {
        assert_eq!(read(&decode(&bytes).unwrap()), read(LP));
    }
    assert!(decode(&[0x1f, 0x8b, 8, 0]).unwrap_err().contains("compressed"));
}

#[test]
fn damaged_files_give_a_sound_model_or_an_error_with_a_line() {
    const PIECES: [&str; 14] = ["", " ", "\n", ":", "-", "<=", "[", "é", "1e", ".", "\\", "inf", "≥", "99"];
    let mut random = fastrand::Rng::with_seed(5);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..4000 {
        let source = [LP, &LP.replace("LP format", ""), MPS][random.usize(..3)].to_owned();
        let mut letters: Vec<char> = source.chars().collect();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..letters.len());
            let end = (start + random.usize(..6)).min(letters.len());
            letters.splice(start..end, PIECES[random.usize(..PIECES.len())].chars());
        }
        let text: String = letters.into_iter().collect();
        match read(&text) {
            Ok(system) => {
                assert!(system.rows.iter().all(|row| row.coefficients.len() == system.variables.len()), "{text}");
                let found = enumerate(&system, &Stop::default());
                assert!(found.vertices.iter().all(|vertex| system.contains(&vertex.point)), "{text}");
                accepted += 1;
            }
            Err(error) => {
                assert!(error.starts_with("line "), "{error}");
                refused += 1;
            }
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
}
