//! Everyday claims about rotations, vectors and angles are proved, and their neighbours are not.

use crate::support::*;
use frusta::internals::base::budget::{self, SearchWork};

/// Each file that the table makes of the claims with this label.
fn claims(label: &str) -> Vec<String> {
    let is_claim = |line: &&str| ["true ", "false ", "open "].iter().any(|l| line.starts_with(l));
    let mut files: Vec<String> = Vec::new();
    for paragraph in case("language/claims.txt").split("\n\n") {
        let (claims, statements): (Vec<&str>, Vec<&str>) = paragraph.lines().partition(is_claim);
        let labelled = claims.iter().filter_map(|claim| claim.strip_prefix(label));
        files.extend(labelled.map(|claim| format!("{}\ncheck{claim}\n", statements.join("\n"))));
    }
    assert!(!files.is_empty());
    files
}

#[test]
fn the_true_ones_are_proved() {
    for text in claims("true") {
        let run = derive(&text);
        assert_eq!(run.code, 0, "{text}{}", run.err);
    }
}

#[test]
fn the_false_ones_are_not() {
    for text in claims("false") {
        let run = derive(&text);
        assert_eq!(run.code, 1, "{text}{}", run.err);
    }
}

#[test]
fn those_out_of_reach_end_as_not_proved() {
    for text in claims("open") {
        derive(&text).exits(1).says("is not proved");
    }
}

#[test]
fn equations_that_lead_in_a_circle_come_to_an_end() {
    derive("param x\nassume sqrt(x) < 5\ncheck x != pi").exits(1);
    derive("param x, y\nassume sqrt(y) < 5, x = y\ncheck x < 25").exits(0);
}

#[test]
fn searches_have_a_limit_of_their_own() {
    let (searches, before) = (SearchWork::default(), budget::spent());
    let search = |work: u64| searches.within(budget::MAX_WORK, || budget::spend(work as usize));
    let finished = budget::within(1, || {
        assert_eq!(search(budget::MAX_WORK + 1), None, "one search is bounded");
        (0..100).filter_map(|_| search(1_000_000)).count() as u64
    });
    assert_eq!(finished, Ok((budget::MAX_SEARCH_WORK - budget::MAX_WORK - 1) / 1_000_000));
    assert_eq!(budget::spent(), before, "the derivation is not charged");
}
