//! Real PVS on `erf` and its kin, and on best polynomials.

use crate::common::{emitted, pvs};

#[test]
#[ignore = "needs PVS"]
fn each_proves_in_each_kind_of_statement_and_by_the_strategy() {
    let special = emitted("special", include_str!("../pvs/special.tm"));
    let by_hand = include_str!("../pvs/special_by_strategy.pvs");
    let (summary, _) = pvs(&[("special", &special), ("special_by_strategy", by_hand)]);
    assert_eq!(summary.missed(), [""; 0]);
}
