//! Where the Lisp patches are left out, with real PVS.

use crate::common::root;
use crate::common::small::Small;

const CLAIM: &str = "IMPORTING reals@front\none: LEMMA c = 1";

#[test]
#[ignore = "needs PVS"]
fn a_pvs_that_cannot_take_the_patches_proves_without_them() {
    let cases = [
        (
            "(setq *pvs-version* \"8.7\")",
            "not been checked with PVS 8.7",
        ),
        (
            "(defconstant *tm2pvs-subtypes* 1)",
            "the patch subtypes.lisp did not load: ",
        ),
    ];
    for (start_up, note) in cases {
        let small = Small::new();
        small.0.write("home/.pvs.lisp", start_up);
        let script = "%|- one: PROOF (if (fboundp 'tm2pvs-wrap) (skip) (grind)) QED";
        small.write("mine", &format!("{CLAIM}\n{script}"));
        let done = small.tm2pvs(&["prove", "mine.pvs", "--json"]).exits(0);
        assert_eq!(done.statuses(), ["proved"]);
        assert_eq!(done.err.matches(note).count(), 1, "{}", done.err);
        assert!(!done.err.contains("saving"), "{}", done.err);
    }
}

#[test]
#[ignore = "needs PVS"]
fn the_librarys_patch_knows_its_versions_and_reports_its_fault() {
    let patch = root().join("pvs-lib/taylor_models/tm-binaries.lisp");
    let load = format!("(load {patch:?})");
    let cases = [
        (load.clone(), true, false),
        (
            format!("(let ((*pvs-version* \"8.7\")) {load})"),
            false,
            false,
        ),
        (
            format!(
                "(let ((write (fdefinition 'write-object-file))) (fmakunbound 'write-object-file) \
                 {load} (setf (fdefinition 'write-object-file) write))"
            ),
            false,
            true,
        ),
    ];
    let small = Small::new();
    for (lisp, is_patched, is_reported) in cases {
        let test = format!("(progn {lisp} (symbol-value '*tm--write-object-file*))");
        let script = format!("one: LEMMA 1 < 2\n%|- one: PROOF (if {test} (assert) (skip)) QED");
        small.write("mine", &script);
        let done = small.tm2pvs(&["prove", "mine.pvs"]);
        let reported = done.err.contains("the patch tm-binaries.lisp did not load");
        assert_eq!(reported, is_reported, "{done:?}");
        done.exits(i32::from(!is_patched));
    }
}
