//! The twin takes no more than PVS can.

use super::build::{coordinate, has, piece, root, x, y};
use crate::stage::kernel::rules::sequent::Signs;
use crate::stage::kernel::rules::steps::{Rejection, Rule, Theorem};
use crate::stage::kernel::rules::syntax::{Term, int};
use std::cell::Cell;
use std::thread;

fn rejection(rule: Rule) -> Option<Rejection> {
    Theorem::apply(rule, &Cell::new(0), |_| Ok(None)).err()
}

/// A term that equals `x`.
fn deep(depth: u32) -> Term {
    (1..depth).fold(x(), |term, _| term + int(0))
}

fn with_a_large_stack(test: fn()) {
    let builder = thread::Builder::new().stack_size(256 << 20);
    builder.spawn(test).unwrap().join().unwrap();
}

#[test]
fn the_checker_gets_terms_at_most_2000_deep() {
    with_a_large_stack(|| {
        let boxed = |depth| {
            let fact = has(deep(depth), Signs::POSITIVE);
            rejection(Rule::Box(fact, vec![coordinate(x(), 1, 2)], piece(1)))
        };
        assert_eq!(boxed(2000), None);
        assert_eq!(boxed(2001), Some(Rejection::TooLarge));
        assert!(root(deep(2000), -1, 1).is_shown(0));
        assert!(!root(deep(2001), -1, 1).is_shown(0));
    });
}

#[test]
fn terms_are_at_most_16000_deep() {
    with_a_large_stack(|| {
        for (depth, expected) in [(16_000, None), (16_001, Some(Rejection::TooLarge))] {
            assert_eq!(
                rejection(Rule::Assume(has(deep(depth), Signs::ZERO))),
                expected
            );
            assert_eq!(
                rejection(Rule::Rewrite(x(), deep(depth), Signs::ZERO)),
                expected
            );
            assert_eq!(
                rejection(Rule::Replace(y(), vec![(x(), deep(depth - 1))])),
                expected
            );
        }
    });
}

#[test]
fn rewrite_takes_degrees_up_to_16000() {
    let shapes: [fn(i64) -> Term; 5] = [
        |n| x().power(n),
        |n| x().power(-n),
        |n| int(1).power(n),
        |n| x().power(8000) * y().power(n - 8000),
        |n| (x() * y()).power(n - 8000),
    ];
    for (i, shape) in shapes.iter().enumerate() {
        let rewritten = |n| rejection(Rule::Rewrite(shape(n), shape(n), Signs::ZERO));
        assert_eq!(rewritten(16_000), None, "{i}");
        assert_eq!(rewritten(16_001), Some(Rejection::Unequal), "{i}");
    }
}
