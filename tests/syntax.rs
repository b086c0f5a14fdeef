use tm2pvs::syntax::*;
#[test]
fn every_problem_parses() {
    for entry in walkdir::WalkDir::new("tests/problems") {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|e| e == "tm") {
            let text = decode(&std::fs::read(&path).unwrap()).unwrap();
            assert_eq!(parse(&text).err(), None, "{path:?}");
        }
    }
}
