//! The Lisp that the driver loads into PVS.

/// The versions of PVS, on SBCL, with which the real proofs have been run under the patches.
const CHECKED_VERSIONS: [&str; 2] = ["8.1", "8.0"];

/// The file that decides whether to patch, and then the patches in the order of their loading.
pub const FILES: [(&str, &str); 6] = [
    ("start.lisp", include_str!("start.lisp")),
    ("hook.lisp", include_str!("hook.lisp")),
    ("shortcuts.lisp", include_str!("shortcuts.lisp")),
    ("subtypes.lisp", include_str!("subtypes.lisp")),
    ("chains.lisp", include_str!("chains.lisp")),
    ("image.lisp", include_str!("image.lisp")),
];

/// Has PVS say what it is, and changes nothing in it. An image has the files loaded.
pub const GREETING: &str = "(unless (fboundp 'tm2pvs-greet) (load \"start.lisp\")) (tm2pvs-greet)";

fn list<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let quoted: Vec<String> = texts.into_iter().map(|text| format!("{text:?}")).collect();
    format!("'({})", quoted.join(" "))
}

/// Patches PVS and sets these `flags` of `tm2pvs-begin`, or else has it say why not and exit.
pub fn patching(flags: &[(&str, bool)]) -> String {
    let set = flags.iter().filter(|(_, is_set)| *is_set);
    format!(
        "(tm2pvs-start {} {}{})",
        list(CHECKED_VERSIONS),
        list(FILES[1..].iter().map(|&(name, _)| name)),
        set.map(|(name, _)| format!(" :{name} t"))
            .collect::<String>()
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stage::prover::library;

    #[test]
    fn each_patch_is_in_the_manual_and_knows_its_versions() {
        let page = include_str!("../../../docs/guide/trust.md");
        let patches_pvs = |text: &str| text.contains("(setf (fdefinition");
        let of_library: Vec<_> = (library::FILES.iter().filter(|f| patches_pvs(f.1))).collect();
        assert!(!of_library.is_empty());
        for (name, text) in &of_library {
            assert!(text.contains(&list(CHECKED_VERSIONS)), "{name}");
        }
        for (name, _) in FILES.iter().chain(of_library) {
            assert!(page.contains(&format!("`{name}`")), "{name}");
        }
    }
}
