//! Projects of several files, with real PVS.

use crate::common::Folder;

#[test]
#[ignore = "needs PVS"]
fn each_construct_of_the_logic_is_proved() {
    let folder = Folder::with(&[("logic.tm", include_str!("../pvs/logic.tm"))]);
    let done = folder.tm2pvs(&["prove", "logic.tm", "--json", "--no-cache"]);
    assert_eq!(done.exits(0).statuses(), ["proved"; 34]);
}

#[test]
#[ignore = "needs PVS"]
fn the_example_proves_and_so_does_its_export_under_plain_proveit() {
    let folder = Folder::with(&[
        (
            "project/common/kernel.tm",
            include_str!("../../examples/project/common/kernel.tm"),
        ),
        (
            "project/reduction.tm",
            include_str!("../../examples/project/reduction.tm"),
        ),
        (
            "project/budget.pvs",
            include_str!("../../examples/project/budget.pvs"),
        ),
    ]);
    let done = folder.tm2pvs(&["prove", "project", "--json", "--no-cache"]);
    assert_eq!(done.exits(0).statuses(), ["proved"; 3]);
    folder
        .tm2pvs(&["export", "project", "--out-dir", "exported"])
        .exits(0);
    folder.tm2pvs(&["lib", "."]).exits(0);
    let summary = folder.plain_proveit("exported");
    println!("the project's export: {}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    assert!(summary.theory("budget").is_some() && summary.theory("kernel").is_some());
}

/// Each statement's name, with `cached` or else its status.
fn verdicts(folder: &Folder) -> String {
    let json = folder.tm2pvs(&["prove", ".", "--json"]).json();
    let files = json["files"].as_array().unwrap().iter();
    let word = |result: &serde_json::Value| {
        let status = result["status"].as_str().unwrap();
        let word = if result["cached"] == true {
            "cached"
        } else {
            status
        };
        format!("{} {word}", result["name"].as_str().unwrap())
    };
    Vec::from_iter(
        files
            .flat_map(|file| file["results"].as_array().unwrap())
            .map(word),
    )
    .join(", ")
}

#[test]
#[ignore = "needs PVS"]
fn an_edit_ends_the_verdicts_that_it_reaches() {
    // The cache outlives this test, so its numbers are new.
    let fresh = std::time::UNIX_EPOCH.elapsed().unwrap().as_millis();
    let base = format!("var r in [0, 1]\ndef c = 2.{fresh}\n");
    let shared = "import \"base.tm\"\nprove small: c*r < 4\n";
    let user = format!(
        "import \"shared.tm\"\nvar x in [0, 2]\nprove cites: c*(x/2) < 5 using small(r = x/2)\n\
         prove calls: c*x < 8\nprove apart: x < 3.{fresh}\n"
    );
    let folder = Folder::with(&[
        ("base.tm", &base),
        ("shared.tm", shared),
        ("user.tm", &user),
    ]);
    assert_eq!(
        verdicts(&folder),
        "small proved, cites proved, calls proved, apart proved"
    );
    assert_eq!(
        verdicts(&folder),
        "small cached, cites cached, calls cached, apart cached"
    );
    for (file, old, new, ended) in [
        (
            "base.tm",
            "c = 2",
            "c = 3",
            &["small proved", "cites proved", "calls proved"][..],
        ),
        (
            "base.tm",
            "[0, 1]",
            "[-1, 1]",
            &["small proved", "cites proved"],
        ),
        (
            "shared.tm",
            "< 4",
            "< 4.5",
            &["small proved", "cites proved"],
        ),
        (
            "user.tm",
            "[0, 2]",
            "[1, 2]",
            &["small cached", "calls proved", "apart proved"],
        ),
        (
            "user.tm",
            "< 8",
            "< 9",
            &["cites cached", "calls proved", "apart cached"],
        ),
        (
            "shared.tm",
            "< 4.5",
            "< 1",
            &["small refuted", "cites undecided"],
        ),
    ] {
        folder.write(file, &folder.read(file).replace(old, new));
        let found = verdicts(&folder);
        assert!(
            ended.iter().all(|verdict| found.contains(verdict)),
            "{new}: {found}"
        );
    }
}
