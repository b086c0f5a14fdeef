//! Plain `proveit`, without the driver, on the library and on the paper's example.

use crate::common::Folder;
use tm2pvs::prover::library;

#[test]
#[ignore = "needs PVS"]
fn a_plain_proveit_proves_the_library_and_the_papers_example() {
    let folder = Folder::with(&[("example.tm", include_str!("../../examples/example.tm"))]);
    folder.tm2pvs(&["lib", "."]).exits(0);
    let summary = folder.plain_proveit("taylor_models");
    println!("taylor_models: {}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    for theory in library::theories() {
        assert!(summary.theory(theory).is_some(), "top.pvs lacks {theory}");
    }
    folder.tm2pvs(&["example.tm"]).exits(0);
    let summary = folder.plain_proveit("example.pvs");
    println!("example: {}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    let formulas = &summary.theory("example").unwrap().formulas;
    assert!(formulas.iter().any(|f| f.name == "example1_containment"));
}
